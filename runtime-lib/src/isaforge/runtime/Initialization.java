package isaforge.runtime;

/** The states of lazy class initialisation. */
public final class Initialization {
    private Initialization() {}

    // While the initialiser runs, the state is the number of its thread.
    private static final int UNTOUCHED = 0;
    private static final int DONE = -1;
    private static final int FAILED = -2;

    /** Whether the caller must run the initialiser now. Waits while another thread runs it. */
    public static boolean begin(Class<?> type) {
        int self = Scheduler.currentNumber();
        Scheduler.disablePreemption();
        while (type.state > UNTOUCHED && type.state != self) {
            Machine.block(Scheduler.AWAIT_INITIALIZATION, type, type.state);
        }
        int state = type.state;
        if (state == UNTOUCHED) type.state = self;
        Scheduler.enablePreemption();
        if (state == FAILED) throw failedBefore(type);
        return state == UNTOUCHED;
    }

    public static void finish(Class<?> type) {
        type.state = DONE;
        Machine.schedule(Scheduler.END_INITIALIZATION, type, 0);
    }

    /** What to throw for an initialiser that ended with this exception. */
    public static Throwable fail(Class<?> type, Throwable thrown) {
        type.failure = thrown;
        type.failedThread = Boot.threadName();
        type.state = FAILED;
        Machine.schedule(Scheduler.END_INITIALIZATION, type, 0);
        return thrown instanceof Error ? thrown : new ExceptionInInitializerError(thrown);
    }

    private static Error failedBefore(Class<?> type) {
        String message = "Exception " + type.failure.toString() + " [in thread \"" + type.failedThread + "\"]";
        Error cause = new ExceptionInInitializerError(message);
        cause.setStackTrace(type.failure.getStackTrace());
        Error error = new NoClassDefFoundError("Could not initialize class " + type.name);
        error.initCause(cause);
        return error;
    }
}
