package sun.util.cldr;

import java.util.Locale;
import java.util.TimeZone;

public class CLDRTimeZoneNameProviderImpl {
    /** Only English names of zones are linked. The JDK's way would bring in the formatting of every kind of number. */
    private String toGMTFormat(String id, boolean isDaylight, Locale locale) {
        TimeZone zone = TimeZone.getTimeZone(id);
        int minutes = (zone.getRawOffset() + (isDaylight ? zone.getDSTSavings() : 0)) / 60_000;
        if (minutes == 0) return "GMT";
        int size = Math.abs(minutes);
        return (minutes < 0 ? "GMT-" : "GMT+") + size / 600 + size / 60 % 10 + ":" + size % 60 / 10 + size % 10;
    }
}
