package isaforge.text;

import java.util.Locale;
import java.util.TimeZone;

/** Locale and TimeZone note their defaults here, so that a program which names neither class links neither. */
public final class TextDefaults {
    private TextDefaults() {}

    /** Null stands for English. */
    public static String language;

    /** Null until Locale is initialised, and then en_US unless the program sets another. */
    public static Locale formatLocale;

    /** Null stands for UTC. */
    public static TimeZone timeZone;

    /** Set as soon as there is a TimeZone. */
    public static ZoneNames zoneNames;
}
