package isaforge.runtime;

/** The states of lazy class initialisation. */
public final class Initialization {
    private Initialization() {}

    private static final int UNTOUCHED = 0;
    private static final int RUNNING = 1;
    private static final int DONE = 2;
    private static final int FAILED = 3;

    /** Whether the caller must run the initialiser now. */
    public static boolean begin(Class<?> type) {
        if (type.state == FAILED) throw failedBefore(type);
        if (type.state != UNTOUCHED) return false;
        type.state = RUNNING;
        return true;
    }

    public static void finish(Class<?> type) {
        type.state = DONE;
    }

    /** What to throw for an initialiser that ended with this exception. */
    public static Throwable fail(Class<?> type, Throwable thrown) {
        type.state = FAILED;
        type.failure = thrown;
        return thrown instanceof Error ? thrown : new ExceptionInInitializerError(thrown);
    }

    private static Error failedBefore(Class<?> type) {
        Error cause = new ExceptionInInitializerError("Exception " + type.failure.toString() + " [in thread \"main\"]");
        cause.setStackTrace(type.failure.getStackTrace());
        Error error = new NoClassDefFoundError("Could not initialize class " + type.name);
        error.initCause(cause);
        return error;
    }
}
