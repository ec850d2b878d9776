// Calls whose receivers change after they have become hot, and small callees that throw late.
public class ChangingReceivers {
    interface Gauge { long read(int at); }

    abstract static class Base implements Gauge {
        abstract int step(int value);
        public long read(int at) { return (long) step(at) << 20; }
    }

    static class Adding extends Base {
        int step(int value) { return value + 3; }
    }

    static class Dividing extends Base {
        int step(int value) { return 1000 / (value % 97); }
    }

    static class Late extends Adding {
        int step(int value) { return -super.step(value); }
        public long read(int at) { return at; }
    }

    static int depth(int left) {
        return left <= 0 ? 0 : 1 + depth(left - 1);
    }

    public static void main(String[] args) {
        Base[] all = {new Adding(), new Dividing(), new Late(), null};
        long sum = 0;
        int caught = 0;
        for (int lap = 1; lap < 2000; lap++) {
            Base base = all[lap % (1 + lap / 500)];
            Gauge gauge = base;
            try {
                base.step(lap);
                sum = sum * 31 + base.step(lap) + gauge.read(lap) + depth(lap % 7);
            } catch (ArithmeticException | NullPointerException expected) {
                caught++;
            }
        }
        System.out.println(sum + " " + caught);
    }
}
