public class Subject {
    static long total;

    static class Base {
        protected float weight = 1.5f;
    }

    static class Item extends Base {
        char tag = 'q';
        boolean isOpen = true;
        Integer boxed = 7;
        long[] longs = {1L << 40, -2};
        Item next = null;
    }

    static int factorial(int n) {
        if (n <= 1) return 1;
        int rest = factorial(n - 1); // recursion
        return n * rest;
    }

    static void fail() {
        throw new IllegalStateException();
    }

    static void spin() {
        for (int lap = 0; lap < 300_000; lap++) total += lap;
    }

    public static void main(String[] args) throws InterruptedException {
        Item item = new Item();
        double half = -0.5;
        long big = 1L << 33;
        int product = factorial(4); // first call
        try {
            fail(); // fails
        } catch (IllegalStateException expected) {
            product++; // handler
        }
        spin(); // long call
        Thread main = Thread.currentThread();
        Thread worker = new Thread(() -> {
            while (main.getState() != Thread.State.WAITING) Thread.yield();
            total = 5; // in worker
        }, "worker");
        worker.start();
        worker.join(); // waits
        System.out.println(product + " " + item.tag + " " + big + " " + half + " " + total);
    }
}
