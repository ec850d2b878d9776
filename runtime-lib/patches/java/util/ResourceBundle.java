package java.util;

import java.io.IOException;
import java.io.InputStream;

/** Finds bundles among the image's resources, and among the classes that are kept for reflection. */
public abstract class ResourceBundle {
    private static final Map<String, ResourceBundle> found = new HashMap<>();

    protected ResourceBundle parent;
    private Locale locale;
    private String name;

    public static ResourceBundle getBundle(String base) {
        return getBundle(base, Locale.getDefault());
    }

    public static ResourceBundle getBundle(String base, Locale locale, ClassLoader loader) {
        Objects.requireNonNull(loader);
        return getBundle(base, locale);
    }

    public static ResourceBundle getBundle(String base, Locale locale) {
        ResourceBundle bundle = mostSpecific(base, locale);
        if (bundle == null || bundle.locale.equals(Locale.ROOT) && !locale.equals(Locale.ROOT)) {
            bundle = mostSpecific(base, Locale.getDefault());
        }
        if (bundle != null) return bundle;
        String message = "Can't find bundle for base name " + base + ", locale " + locale;
        throw new MissingResourceException(message, base + "_" + locale, "");
    }

    public static synchronized void clearCache() {
        found.clear();
    }

    public static void clearCache(ClassLoader loader) {
        clearCache();
    }

    private static synchronized ResourceBundle mostSpecific(String base, Locale wanted) {
        String language = wanted.getLanguage();
        Locale[] candidates = {
            Locale.ROOT, new Locale(language), new Locale(language, wanted.getCountry()),
            new Locale(language, wanted.getCountry(), wanted.getVariant())
        };
        ResourceBundle best = null;
        for (Locale candidate : candidates) {
            String name = candidate.equals(Locale.ROOT) ? base : base + "_" + candidate;
            ResourceBundle bundle = found.get(name);
            if (bundle == null && (bundle = load(name)) != null) {
                bundle.parent = best;
                bundle.locale = candidate;
                bundle.name = base;
                found.put(name, bundle);
            }
            if (bundle != null) best = bundle;
        }
        return best;
    }

    private static ResourceBundle load(String name) {
        try {
            Class<?> type = Class.forName(name);
            if (ResourceBundle.class.isAssignableFrom(type)) return (ResourceBundle) type.newInstance();
        } catch (ReflectiveOperationException noClass) {
            // A properties file is next.
        }
        try (InputStream in = ClassLoader.getSystemResourceAsStream(name.replace('.', '/') + ".properties")) {
            return in == null ? null : new PropertyResourceBundle(in);
        } catch (IOException unreadable) {
            return null;
        }
    }
}
