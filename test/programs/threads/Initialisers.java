/** A class is initialised once, while other threads that need it wait. Then one of them ends the program. */
public class Initialisers {
    static int runs;
    static int sum;
    static int failures;

    static void dawdle() {
        for (int i = 0; i < 50; i++) Thread.yield();
    }

    static class Slow {
        static int value = 1;

        static {
            runs++;
            dawdle();
            value = 10 + Recursive.value;
        }
    }

    static class Recursive {
        static int value = Slow.value;
    }

    static class Broken {
        static int value;

        static {
            dawdle();
            value = 1 / value;
        }
    }

    static void use() {
        int value = Slow.value;
        try {
            value += Broken.value;
        } catch (ExceptionInInitializerError first) {
            value += 1000;
        } catch (NoClassDefFoundError later) {
            synchronized (Initialisers.class) {
                failures++;
            }
        }
        synchronized (Initialisers.class) {
            sum += value;
        }
    }

    public static void main(String[] args) throws InterruptedException {
        Thread[] threads = new Thread[6];
        for (int i = 0; i < threads.length; i++) threads[i] = new Thread(Initialisers::use);
        for (Thread thread : threads) thread.start();
        for (Thread thread : threads) thread.join();
        System.out.println(runs + " " + sum + " " + failures);

        Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
        new Thread(() -> System.exit(7)).start();
        Thread.currentThread().join();
    }
}
