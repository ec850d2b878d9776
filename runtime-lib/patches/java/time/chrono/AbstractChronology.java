package java.time.chrono;

import java.util.concurrent.ConcurrentHashMap;

public abstract class AbstractChronology {
    private static ConcurrentHashMap<String, Chronology> CHRONOS_BY_ID;

    static native Chronology registerChrono(Chronology chronology);

    /** Leaves out services and the Hijrah calendar, which reads files and logs. */
    private static boolean initCache() {
        if (CHRONOS_BY_ID.containsKey("ISO")) return false;
        Object[] known = {
            JapaneseChronology.INSTANCE, MinguoChronology.INSTANCE, ThaiBuddhistChronology.INSTANCE,
            IsoChronology.INSTANCE
        };
        for (Object chronology : known) registerChrono((Chronology) chronology);
        return true;
    }
}
