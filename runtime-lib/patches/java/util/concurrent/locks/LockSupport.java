package java.util.concurrent.locks;

import isaforge.runtime.Scheduler;

/** Parks on the machine's scheduler. */
public class LockSupport {
    static {
        // Replaces the JDK's initialiser, which looks up fields for Unsafe.
    }

    public static void unpark(Thread thread) {
        Scheduler.unpark(thread);
    }

    public static void park() {
        Scheduler.park(0);
    }

    public static void park(Object blocker) {
        parkOn(blocker, 0);
    }

    public static void parkNanos(long nanos) {
        if (nanos > 0) Scheduler.park(nanos);
    }

    public static void parkNanos(Object blocker, long nanos) {
        if (nanos > 0) parkOn(blocker, nanos);
    }

    public static void parkUntil(long deadline) {
        parkNanos(nanosUntil(deadline));
    }

    public static void parkUntil(Object blocker, long deadline) {
        parkNanos(blocker, nanosUntil(deadline));
    }

    public static Object getBlocker(Thread thread) {
        return thread.parkBlocker;
    }

    public static void setCurrentBlocker(Object blocker) {
        Thread.currentThread().parkBlocker = blocker;
    }

    static long getThreadId(Thread thread) {
        return thread.threadId();
    }

    private static void parkOn(Object blocker, long nanos) {
        setCurrentBlocker(blocker);
        Scheduler.park(nanos);
        setCurrentBlocker(null);
    }

    private static long nanosUntil(long deadline) {
        long now = System.currentTimeMillis();
        return deadline <= now ? 0 : Scheduler.toNanos(deadline - now, 0);
    }
}
