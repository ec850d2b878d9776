package isaforge.text;

import java.util.Locale;

/** Which locales have data. Any other is refused when its data is needed, rather than shown in English. */
public final class Locales {
    private Locales() {}

    /** Null stands for en_US. */
    static String nameOf(Locale locale) {
        if (locale == null) return "en_US";
        String language = locale.getLanguage();
        String name = locale.getCountry().isEmpty() ? language : language + "_" + locale.getCountry();
        boolean isPlain = locale.getScript().isEmpty() && locale.getVariant().isEmpty() && !locale.hasExtensions();
        return isPlain ? name : name + "#";
    }

    /** True for English, and false for the root locale. */
    public static boolean isEnglishElseRoot(Locale locale, String data) {
        String name = nameOf(locale);
        if (name.equals("en") || name.equals("en_US")) return true;
        if (name.isEmpty()) return false;
        throw lacks(data, locale);
    }

    public static RuntimeException lacks(String data, Object locale) {
        return new UnsupportedOperationException("the runtime library has no " + data + " for the locale " + locale);
    }
}
