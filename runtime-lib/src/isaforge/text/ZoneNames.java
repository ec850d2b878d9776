package isaforge.text;

import java.util.Date;
import java.util.Locale;
import java.util.TimeZone;

/** Not final, so that its method is linked only when an instance is made. */
public class ZoneNames {
    /** A null locale stands for en_US. */
    public String shortName(TimeZone zone, long time, Locale locale) {
        boolean isDaylight = zone.inDaylightTime(new Date(time));
        return zone.getDisplayName(isDaylight, TimeZone.SHORT, locale == null ? Locale.US : locale);
    }
}
