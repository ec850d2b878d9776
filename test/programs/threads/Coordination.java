/** Monitors, waiting, sleeping, joining and interrupts. Nothing printed depends on the schedule. */
public class Coordination {
    interface Action {
        void run() throws Exception;
    }

    static int counter;
    static long wideCounter;
    static volatile boolean released;

    public static void main(String[] args) throws Exception {
        exclusion();
        boundedBuffer();
        states();
        interrupts();
        timeouts();
        misuse();
        faultsStayApart();
        interning();
    }

    static Thread start(Action action) {
        Thread thread = new Thread(() -> {
            try {
                action.run();
            } catch (Exception thrown) {
                System.out.println("ended by " + thrown);
            }
        });
        thread.start();
        return thread;
    }

    static void inParallel(int count, Action action) throws InterruptedException {
        Thread[] threads = new Thread[count];
        for (int i = 0; i < count; i++) threads[i] = start(action);
        for (Thread thread : threads) thread.join();
    }

    static void awaitState(Thread thread, Thread.State state) {
        while (thread.getState() != state) Thread.yield();
        System.out.println(state + " alive " + thread.isAlive());
    }

    static void attempt(Action action) {
        try {
            action.run();
            System.out.println("returned");
        } catch (Exception thrown) {
            System.out.println(thrown.getClass().getName() + " interrupted " + Thread.interrupted());
        }
    }

    static synchronized void add(int depth) {
        int seen = counter;
        if (depth > 0) add(depth - 1);
        else counter = seen + 1;
        wideCounter += 0x1_0000_0001L;
    }

    static void exclusion() throws Exception {
        inParallel(5, () -> {
            for (int i = 0; i < 1000; i++) add(2);
        });
        System.out.println(counter + " " + wideCounter);

        Thread spinner = start(() -> {
            while (!released) {}
        });
        Thread.sleep(1);
        released = true;
        spinner.join();
    }

    static class Buffer {
        final int[] items = new int[3];
        int size;
        long sum;

        synchronized void put(int item) throws InterruptedException {
            // Entered twice, so the wait must give up both entries and get both back.
            synchronized (this) {
                while (size == items.length) wait();
            }
            items[size++] = item;
            notifyAll();
        }

        synchronized void take() throws InterruptedException {
            while (size == 0) wait();
            sum += items[--size];
            notifyAll();
        }
    }

    static void boundedBuffer() throws Exception {
        Buffer buffer = new Buffer();
        Thread producers = start(() -> inParallel(3, () -> {
            for (int i = 1; i <= 200; i++) buffer.put(i);
        }));
        inParallel(4, () -> {
            for (int i = 0; i < 150; i++) buffer.take();
        });
        producers.join();
        System.out.println("sum " + buffer.sum + " left " + buffer.size);
    }

    static void states() throws Exception {
        Object lock = new Object();
        awaitState(new Thread(), Thread.State.NEW);
        awaitState(Thread.currentThread(), Thread.State.RUNNABLE);
        Thread thread;
        synchronized (lock) {
            thread = start(() -> {
                System.out.println("holds " + Thread.holdsLock(lock));
                synchronized (lock) {
                    lock.wait();
                    System.out.println("holds " + Thread.holdsLock(lock));
                }
                Thread.sleep(Long.MAX_VALUE);
            });
            awaitState(thread, Thread.State.BLOCKED);
        }
        awaitState(thread, Thread.State.WAITING);
        synchronized (lock) {
            lock.notify();
            awaitState(thread, Thread.State.BLOCKED);
        }
        awaitState(thread, Thread.State.TIMED_WAITING);
        thread.interrupt();
        thread.join();
        awaitState(thread, Thread.State.TERMINATED);
    }

    static void interrupts() throws Exception {
        Object lock = new Object();
        Thread main = Thread.currentThread();
        Action waiting = () -> {
            synchronized (lock) {
                try {
                    lock.wait();
                } finally {
                    System.out.println("holds " + Thread.holdsLock(lock));
                }
            }
        };
        for (Action action : new Action[] {waiting, () -> Thread.sleep(100_000), main::join}) {
            main.interrupt();
            attempt(action);
            Thread thread = start(() -> attempt(action));
            while (thread.getState() == Thread.State.RUNNABLE) Thread.onSpinWait();
            thread.interrupt();
            thread.join();
        }

        Thread entrant;
        synchronized (lock) {
            entrant = start(() -> {
                synchronized (lock) {
                    System.out.println("entered, interrupted " + Thread.interrupted() + " " + Thread.interrupted());
                }
            });
            awaitState(entrant, Thread.State.BLOCKED);
            entrant.interrupt();
        }
        entrant.join();
    }

    static void timeouts() throws Exception {
        Object lock = new Object();
        Action waiting = () -> {
            synchronized (lock) {
                lock.wait(20, 5);
            }
        };
        Action joining = () -> Thread.currentThread().join(20);
        for (Action action : new Action[] {waiting, joining, () -> Thread.sleep(20)}) {
            long nanos = System.nanoTime();
            long millis = System.currentTimeMillis();
            action.run();
            System.out.println(System.nanoTime() - nanos >= 19_000_000 && System.currentTimeMillis() - millis >= 19);
        }
    }

    static void misuse() throws Exception {
        Object lock = new Object();
        synchronized (lock) {
            start(() -> {
                attempt(lock::wait);
                attempt(lock::notify);
                attempt(lock::notifyAll);
            }).join();
            attempt(() -> lock.wait(-1));
        }
        attempt(() -> Thread.sleep(1, 1_000_000));
        attempt(() -> Thread.holdsLock(null));
        attempt(Thread.currentThread()::start);
        attempt(() -> Thread.currentThread().setDaemon(true));
        attempt(() -> Thread.currentThread().setPriority(11));
        attempt(() -> new Thread((String) null));
        attempt(new Thread()::join);
    }

    /** The fault registers and the symbol devices belong to a thread. */
    static void faultsStayApart() throws Exception {
        inParallel(4, () -> {
            int length = (int) Thread.currentThread().getId() % 100;
            for (int index = 100; index < 115; index++) {
                try {
                    (new int[length])[index]++;
                } catch (ArrayIndexOutOfBoundsException thrown) {
                    String expected = "Index " + index + " out of bounds for length " + length;
                    if (!thrown.getMessage().equals(expected)) throw thrown;
                    if (!thrown.getStackTrace()[0].getFileName().equals("Coordination.java")) throw thrown;
                }
            }
        });
    }

    static void interning() throws Exception {
        String[] seen = new String[100];
        inParallel(4, () -> {
            for (int i = 0; i < seen.length; i++) {
                String text = ("text " + i).intern();
                synchronized (seen) {
                    if (seen[i] != null && seen[i] != text) throw new IllegalStateException(text);
                    seen[i] = text;
                }
            }
        });
        System.out.println(seen[99]);
    }
}
