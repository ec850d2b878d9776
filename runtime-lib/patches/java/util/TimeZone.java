package java.util;

import isaforge.text.TextDefaults;
import isaforge.text.ZoneNames;
import sun.util.calendar.ZoneInfo;

/** Every run starts in UTC. */
public abstract class TimeZone {
    private static volatile TimeZone defaultTimeZone;

    static {
        TextDefaults.zoneNames = new ZoneNames();
    }

    @Override
    public native Object clone();

    private static synchronized TimeZone setDefaultZone() {
        return defaultTimeZone = new ZoneInfo("UTC", 0);
    }

    public static void setDefault(TimeZone zone) {
        defaultTimeZone = TextDefaults.timeZone = zone == null ? null : (TimeZone) zone.clone();
    }
}
