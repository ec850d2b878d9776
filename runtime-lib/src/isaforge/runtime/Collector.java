package isaforge.runtime;

/** Collections that the program asks for. */
public final class Collector {
    private Collector() {}

    /** Stands in for the JVM's cleaner threads. Null until something is registered with a cleaner. */
    public static Runnable cleaning;

    public static void collect() {
        Machine.write(Devices.COLLECT, 0);
        if (cleaning != null) cleaning.run();
    }
}
