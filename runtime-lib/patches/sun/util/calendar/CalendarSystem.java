package sun.util.calendar;

/** Creates the calendars directly, so that dates need no reflection. */
public abstract class CalendarSystem {
    private static CalendarSystem julian;
    private static CalendarSystem japanese;

    public static native Gregorian getGregorianCalendar();

    public static synchronized CalendarSystem forName(String name) {
        if (name.equals("gregorian")) return getGregorianCalendar();
        if (name.equals("julian")) {
            if (julian == null) julian = new JulianCalendar();
            return julian;
        }
        if (!name.equals("japanese")) return null;
        if (japanese == null) japanese = LocalGregorianCalendar.getLocalGregorianCalendar(name);
        return japanese;
    }
}
