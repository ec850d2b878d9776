package isaforge.runtime;

/** The end of the program. Each instance is a shutdown hook, so a program that adds none links no code to run them. */
public class Shutdown {
    static boolean hasBegun;
    private static Shutdown hooks;

    private final Thread thread;
    private Shutdown next;

    private Shutdown(Thread thread, Shutdown next) {
        this.thread = thread;
        this.next = next;
    }

    /** Only the first caller gets in. Any other blocks until the program has ended. */
    public static synchronized void exit(int status) {
        hasBegun = true;
        if (hooks != null) hooks.runAll();
        halt(status);
    }

    public static void halt(int status) {
        Machine.write(Devices.EXIT, status);
    }

    public static void addHook(Thread thread) {
        Scheduler.disablePreemption();
        try {
            checkNotBegun();
            if (thread.isAlive()) throw new IllegalArgumentException("Hook already running");
            for (Shutdown hook = hooks; hook != null; hook = hook.next) {
                if (hook.thread == thread) throw new IllegalArgumentException("Hook previously registered");
            }
            hooks = new Shutdown(thread, hooks);
        } finally {
            Scheduler.enablePreemption();
        }
    }

    public static boolean removeHook(Thread thread) {
        Scheduler.disablePreemption();
        try {
            checkNotBegun();
            if (thread == null) throw new NullPointerException();
            for (Shutdown hook = hooks, previous = null; hook != null; previous = hook, hook = hook.next) {
                if (hook.thread != thread) continue;
                if (previous == null) hooks = hook.next;
                else previous.next = hook.next;
                return true;
            }
            return false;
        } finally {
            Scheduler.enablePreemption();
        }
    }

    private static void checkNotBegun() {
        if (hasBegun) throw new IllegalStateException("Shutdown in progress");
    }

    void runAll() {
        for (Shutdown hook = this; hook != null; hook = hook.next) {
            try {
                hook.thread.start();
            } catch (Throwable unstartable) {
                // The program must end all the same.
            }
        }
        for (Shutdown hook = this; hook != null; ) {
            try {
                hook.thread.join();
                hook = hook.next;
            } catch (InterruptedException ignored) {
                // Waits for the same hook again.
            }
        }
    }
}
