package java.util;

import isaforge.text.TextDefaults;

/** Every run starts in en_US. */
public final class Locale {
    public static Locale US;
    private static volatile Locale defaultLocale;
    private static volatile Locale defaultDisplayLocale;

    /** Only declares the JDK's class, which it leaves as it is. */
    public static final class Category {
        public native String name();
    }

    public native String getLanguage();

    private static Locale initDefault() {
        return defaultDisplayLocale = TextDefaults.formatLocale = US;
    }

    public static Locale getDefault(Category category) {
        return category.name().equals("DISPLAY") ? defaultDisplayLocale : TextDefaults.formatLocale;
    }

    public static synchronized void setDefault(Locale locale) {
        Objects.requireNonNull(locale, "Can't set default locale to NULL");
        defaultLocale = defaultDisplayLocale = TextDefaults.formatLocale = locale;
        TextDefaults.language = locale.getLanguage();
    }

    public static synchronized void setDefault(Category category, Locale locale) {
        Objects.requireNonNull(category, "Category cannot be NULL");
        Objects.requireNonNull(locale, "Can't set default locale to NULL");
        if (category.name().equals("DISPLAY")) defaultDisplayLocale = locale;
        else TextDefaults.formatLocale = locale;
    }
}
