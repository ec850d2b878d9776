package java.lang;

import isaforge.runtime.Machine;
import isaforge.runtime.Scheduler;
import isaforge.runtime.Threads;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

public class Thread implements Runnable {
    public static final int MIN_PRIORITY = 1;
    public static final int NORM_PRIORITY = 5;
    public static final int MAX_PRIORITY = 10;

    /** The live states have the ordinals that the machine gives them. */
    public enum State {
        NEW,
        RUNNABLE,
        BLOCKED,
        WAITING,
        TIMED_WAITING,
        TERMINATED
    }

    @FunctionalInterface
    public interface UncaughtExceptionHandler {
        void uncaughtException(Thread thread, Throwable thrown);
    }

    private static int unnamedCount;
    private static long lastId;
    private static UncaughtExceptionHandler defaultHandler;

    /** The machine reads this to report a deadlock. */
    private String name;

    private final ThreadGroup group;
    private final long stackBytes;
    private Runnable task;
    private int priority;
    private boolean daemon;
    private boolean hasStarted;
    private boolean hasEnded;
    private UncaughtExceptionHandler handler;
    private boolean hasOwnClassLoader;

    // These are public for isaforge.runtime; programs compile against a JDK.
    public boolean interrupted;
    public Object parkBlocker;
    public Thread previousLive;
    public Thread nextLive;

    // Classes of the JDK reach these by name.
    private final long tid;
    private ClassLoader contextClassLoader;
    private Object inheritedAccessControlContext;
    ThreadLocalTable threadLocals;
    ThreadLocalTable inheritableThreadLocals;
    long threadLocalRandomSeed;
    int threadLocalRandomProbe;
    int threadLocalRandomSecondarySeed;

    public Thread() {
        this(null, null, nextName());
    }

    public Thread(Runnable task) {
        this(null, task, nextName());
    }

    public Thread(ThreadGroup group, Runnable task) {
        this(group, task, nextName());
    }

    public Thread(String name) {
        this(null, null, name);
    }

    public Thread(ThreadGroup group, String name) {
        this(group, null, name);
    }

    public Thread(Runnable task, String name) {
        this(null, task, name);
    }

    public Thread(ThreadGroup group, Runnable task, String name) {
        this(group, task, name, 0);
    }

    public Thread(ThreadGroup group, Runnable task, String name, long stackSize) {
        this(group, task, name, stackSize, true);
    }

    public Thread(ThreadGroup group, Runnable task, String name, long stackSize, boolean inheritThreadLocals) {
        Thread parent = currentThread();
        this.name = Objects.requireNonNull(name, "name cannot be null");
        this.group = group == null ? parent.group : group;
        this.task = task;
        stackBytes = stackSize;
        tid = nextId();
        daemon = parent.daemon;
        setPriority(parent.priority);
        contextClassLoader = parent.contextClassLoader;
        hasOwnClassLoader = parent.hasOwnClassLoader;
        if (inheritThreadLocals && parent.inheritableThreadLocals != null) {
            inheritableThreadLocals = parent.inheritableThreadLocals.forChild();
        }
    }

    /** The main thread, which has no parent. */
    private Thread(ThreadGroup group) {
        this.group = group;
        name = "main";
        stackBytes = 0;
        tid = nextId();
        priority = NORM_PRIORITY;
        hasStarted = true;
    }

    private static synchronized int nextNumber() {
        return unnamedCount++;
    }

    private static String nextName() {
        return "Thread-" + nextNumber();
    }

    private static synchronized long nextId() {
        return ++lastId;
    }

    public static Thread currentThread() {
        Thread current = (Thread) Machine.scheduleForObject(Scheduler.CURRENT_OBJECT, null, 0);
        if (current != null) return current;
        Thread main = new Thread(ThreadGroup.createMain());
        Threads.adoptMain(main);
        return main;
    }

    public synchronized void start() {
        if (hasStarted) throw new IllegalThreadStateException();
        hasStarted = true;
        try {
            Threads.start(this, stackBytes);
        } catch (Error refused) {
            hasStarted = false;
            throw refused;
        }
    }

    @Override
    public void run() {
        if (task != null) task.run();
    }

    /** For isaforge.runtime. It is static so that no program's method overrides it. */
    public static void terminate(Thread thread) {
        synchronized (thread) {
            thread.hasEnded = true;
            thread.task = null;
            thread.handler = null;
            thread.threadLocals = null;
            thread.inheritableThreadLocals = null;
            thread.notifyAll();
        }
    }

    public static void yield() {
        Machine.block(Scheduler.YIELD, null, 0);
    }

    /** Spinning is of no use on one processor. */
    public static void onSpinWait() {
        Thread.yield();
    }

    public static void sleep(long millis) throws InterruptedException {
        Scheduler.sleep(Scheduler.toNanos(millis, 0));
    }

    public static void sleep(long millis, int nanos) throws InterruptedException {
        Scheduler.sleep(Scheduler.toNanos(millis, nanos));
    }

    public static void sleep(Duration duration) throws InterruptedException {
        if (!duration.isNegative()) Scheduler.sleep(TimeUnit.NANOSECONDS.convert(duration));
    }

    public final void join() throws InterruptedException {
        awaitEnd(0);
    }

    public final void join(long millis) throws InterruptedException {
        awaitEnd(Scheduler.toNanos(millis, 0));
    }

    public final void join(long millis, int nanos) throws InterruptedException {
        awaitEnd(Scheduler.toNanos(millis, nanos));
    }

    public final boolean join(Duration duration) throws InterruptedException {
        long nanos = TimeUnit.NANOSECONDS.convert(duration);
        if (!hasStarted) throw new IllegalThreadStateException("Thread not started");
        if (nanos > 0) awaitEnd(nanos);
        return hasEnded;
    }

    private synchronized void awaitEnd(long nanos) throws InterruptedException {
        long start = System.nanoTime();
        for (long left = nanos; isAlive(); ) {
            Scheduler.await(this, left);
            if (nanos == 0) continue;
            left = nanos - (System.nanoTime() - start);
            if (left <= 0) return;
        }
    }

    public void interrupt() {
        // In one step, or the thread might see the flag and then have its next wait cut short.
        Scheduler.disablePreemption();
        interrupted = true;
        Machine.schedule(Scheduler.INTERRUPT, this, 0);
        Scheduler.enablePreemption();
    }

    public static boolean interrupted() {
        Thread current = currentThread();
        if (!current.interrupted) return false;
        current.interrupted = false;
        return true;
    }

    public boolean isInterrupted() {
        return interrupted;
    }

    public final boolean isAlive() {
        return hasStarted && !hasEnded;
    }

    public State getState() {
        int state = Machine.schedule(Scheduler.STATE, this, 0);
        return hasEnded ? State.TERMINATED : State.values()[state];
    }

    public static boolean holdsLock(Object object) {
        return Machine.schedule(Scheduler.HOLDS_MONITOR, object, 0) != 0;
    }

    public final String getName() {
        return name;
    }

    public final void setName(String name) {
        this.name = Objects.requireNonNull(name, "name cannot be null");
    }

    public long getId() {
        return tid;
    }

    public final long threadId() {
        return tid;
    }

    public final boolean isVirtual() {
        return false;
    }

    public final int getPriority() {
        return priority;
    }

    /** The scheduler takes no notice of it. */
    public final void setPriority(int priority) {
        if (priority < MIN_PRIORITY || priority > MAX_PRIORITY) throw new IllegalArgumentException();
        if (!hasEnded) this.priority = Math.min(priority, group.getMaxPriority());
    }

    public final boolean isDaemon() {
        return daemon;
    }

    public final void setDaemon(boolean daemon) {
        if (isAlive()) throw new IllegalThreadStateException();
        this.daemon = daemon;
    }

    public final ThreadGroup getThreadGroup() {
        return hasEnded ? null : group;
    }

    public static int activeCount() {
        return currentThread().group.activeCount();
    }

    public static int enumerate(Thread[] threads) {
        return currentThread().group.enumerate(threads);
    }

    public ClassLoader getContextClassLoader() {
        return hasOwnClassLoader ? contextClassLoader : ClassLoader.getSystemClassLoader();
    }

    public void setContextClassLoader(ClassLoader loader) {
        contextClassLoader = loader;
        hasOwnClassLoader = true;
    }

    public static UncaughtExceptionHandler getDefaultUncaughtExceptionHandler() {
        return defaultHandler;
    }

    public static void setDefaultUncaughtExceptionHandler(UncaughtExceptionHandler handler) {
        // Until the main thread has an object, nothing would look for a handler.
        currentThread();
        defaultHandler = handler;
    }

    public UncaughtExceptionHandler getUncaughtExceptionHandler() {
        UncaughtExceptionHandler own = handler;
        return own != null ? own : getThreadGroup();
    }

    public void setUncaughtExceptionHandler(UncaughtExceptionHandler handler) {
        this.handler = handler;
    }

    /** Empty for any thread but the current one. */
    public StackTraceElement[] getStackTrace() {
        return this == currentThread() ? new Exception().getStackTrace() : new StackTraceElement[0];
    }

    public static Map<Thread, StackTraceElement[]> getAllStackTraces() {
        Map<Thread, StackTraceElement[]> traces = new HashMap<>();
        for (Thread thread : Threads.live()) traces.put(thread, thread.getStackTrace());
        return traces;
    }

    public static void dumpStack() {
        new Exception("Stack trace").printStackTrace();
    }

    public final void checkAccess() {}

    public final void stop() {
        throw new UnsupportedOperationException();
    }

    public final void suspend() {
        throw new UnsupportedOperationException();
    }

    public final void resume() {
        throw new UnsupportedOperationException();
    }

    @Override
    protected Object clone() throws CloneNotSupportedException {
        throw new CloneNotSupportedException();
    }

    @Override
    public String toString() {
        return "Thread[" + name + "," + priority + "," + (hasEnded ? "" : group.getName()) + "]";
    }
}
