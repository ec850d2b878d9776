package isaforge.runtime;

/** The life of threads, from start to end. The last to end that is no daemon ends the program. */
public class Threads {
    private static final int BYTES_PER_WORD = 4;

    /** The live threads, oldest first, linked through their own fields. This object's monitor guards them. */
    private Thread first;

    private Thread last;
    private int count;
    private int nonDaemons;
    private int exitStatus;

    private Threads() {}

    /** Gives the first thread its object. There is no other thread yet. */
    public static void adoptMain(Thread main) {
        Threads threads = new Threads();
        threads.add(main);
        Machine.schedule(Scheduler.ATTACH, main, 0);
        Boot.threads = threads;
    }

    public static void start(Thread thread, long stackBytes) {
        Threads threads = Boot.threads;
        synchronized (threads) {
            threads.add(thread);
            if (Machine.schedule(Scheduler.START, thread, stackBytes / BYTES_PER_WORD) != 0) return;
            threads.remove(thread);
        }
        throw new OutOfMemoryError(
                "unable to create native thread: possibly out of memory or process/resource limits reached");
    }

    public static Thread[] live() {
        Thread.currentThread();
        Threads threads = Boot.threads;
        synchronized (threads) {
            Thread[] all = new Thread[threads.count];
            int index = 0;
            for (Thread thread = threads.first; thread != null; thread = thread.nextLive) all[index++] = thread;
            return all;
        }
    }

    String currentName() {
        return Thread.currentThread().getName();
    }

    void handle(Throwable uncaught) {
        Thread self = Thread.currentThread();
        self.getUncaughtExceptionHandler().uncaughtException(self, uncaught);
    }

    void runCurrent() {
        try {
            Thread.currentThread().run();
        } catch (Throwable uncaught) {
            Boot.report(uncaught);
        }
        endCurrent();
    }

    void endMain(int status) {
        exitStatus = status;
        endCurrent();
    }

    private void endCurrent() {
        Thread self = Thread.currentThread();
        boolean isLast;
        synchronized (this) {
            remove(self);
            isLast = !self.isDaemon() && nonDaemons == 0 && !Shutdown.hasBegun;
            if (isLast) Shutdown.hasBegun = true;
        }
        Thread.terminate(self);
        if (isLast) Shutdown.exit(exitStatus);
        Machine.block(Scheduler.END, null, 0);
    }

    private void add(Thread thread) {
        if (!thread.isDaemon()) nonDaemons++;
        count++;
        thread.previousLive = last;
        if (last == null) first = thread;
        else last.nextLive = thread;
        last = thread;
    }

    private void remove(Thread thread) {
        if (!thread.isDaemon()) nonDaemons--;
        count--;
        if (thread == first) first = thread.nextLive;
        else thread.previousLive.nextLive = thread.nextLive;
        if (thread == last) last = thread.previousLive;
        else thread.nextLive.previousLive = thread.previousLive;
        thread.previousLive = null;
        thread.nextLive = null;
    }
}
