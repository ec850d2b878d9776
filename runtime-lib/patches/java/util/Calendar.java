package java.util;

import isaforge.text.Locales;

public abstract class Calendar {
    /** Leaves out the Buddhist and Japanese calendars. */
    private static Calendar createCalendar(TimeZone zone, Locale locale) {
        String type = locale.hasExtensions() ? locale.getUnicodeLocaleType("ca") : null;
        boolean isThai = locale.getLanguage().equals("th") && locale.getCountry().equals("TH");
        if (type == null ? isThai : type.equals("buddhist") || type.equals("japanese")) {
            throw Locales.lacks("calendar", locale);
        }
        return new GregorianCalendar(zone, locale);
    }
}
