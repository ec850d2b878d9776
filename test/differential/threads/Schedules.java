import java.util.concurrent.locks.ReentrantLock;

public class Schedules {
    static final ReentrantLock LOCK = new ReentrantLock();

    public static void main(String[] args) throws InterruptedException {
        switch (args[0]) {
            case "deadlock" -> deadlock();
            case "race" -> race();
            case "sleep" -> sleep();
            default -> many();
        }
    }

    static Thread start(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.start();
        return thread;
    }

    static void pause(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException interrupted) {
            throw new IllegalStateException(interrupted);
        }
    }

    static void cross(Object first, Object second) {
        synchronized (first) {
            pause(100);
            synchronized (second) { // second monitor
                System.out.println("both");
            }
        }
    }

    static class Stuck {
        static int value = waitForEver();
    }

    static int waitForEver() {
        Object signal = new Object();
        synchronized (signal) {
            try {
                signal.wait(); // wait
            } catch (InterruptedException interrupted) {
                throw new IllegalStateException(interrupted);
            }
        }
        return 0;
    }

    static void use() {
        Stuck.value++; // use
    }

    static void lock() {
        LOCK.lock(); // lock
    }

    static void deadlock() throws InterruptedException {
        Object text = new StringBuilder();
        Thread left = start("left", () -> cross(text, Schedules.class));
        start("right", () -> cross(Schedules.class, text));
        start("maker", Schedules::use);
        pause(100);
        start("user", Schedules::use);
        lock();
        start("locker", Schedules::lock);
        left.join(); // join
    }

    static void race() throws InterruptedException {
        Runnable task = () -> {
            for (int i = 0; i < 100; i++) System.out.print(Thread.currentThread().getName());
        };
        for (Thread thread : new Thread[] {start("a", task), start("b", task)}) thread.join();
        System.out.println(" " + System.nanoTime());
    }

    static void sleep() {
        long millis = System.currentTimeMillis();
        long nanos = System.nanoTime();
        pause(86_400_000);
        long wallSeconds = (System.currentTimeMillis() - millis) / 1000;
        System.out.println(wallSeconds + " " + (System.nanoTime() - nanos) / 1_000_000_000);
    }

    static void many() {
        int started = 0;
        try {
            for (; started < 5000; started++) start("sleeper", () -> pause(100_000));
        } catch (OutOfMemoryError refused) {
            System.out.println(refused);
        }
        System.out.println(started + " started");
    }
}
