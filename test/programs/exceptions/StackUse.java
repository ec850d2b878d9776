/** The stack overflows and recovers again and again, and abandoned arguments never pile up on it. */
public class StackUse {
    static final RuntimeException REUSED = new IllegalStateException();
    static int entered, left;

    interface Step {
        long next(long a, double b);
    }

    static int plain(int n) {
        return plain(n + 1) + 1;
    }

    static void bare() {
        bare();
    }

    static long wide(long a, long b, long c, long d, double e, double f, Object g, int h) {
        return a + wide(b, c, d, a, f, e, g, h + 1) * b;
    }

    static class Chain {
        final Chain next = new Chain();
    }

    static void counted() {
        entered++;
        try {
            counted();
        } finally {
            left++;
        }
    }

    /** The deepest frame handles the error itself, with next to no stack left. */
    static int caughtAtTheBottom(int depth) {
        try {
            return caughtAtTheBottom(depth + 1);
        } catch (StackOverflowError e) {
            return depth;
        }
    }

    static int sumTo(int n) {
        return n == 0 ? 0 : n + sumTo(n - 1);
    }

    static void overflow(int way) {
        switch (way) {
            case 0 -> plain(0);
            case 1 -> bare();
            case 2 -> wide(1, 2, 3, 4, 5, 6, "g", 8);
            case 3 -> new Chain();
            case 4 -> counted();
            default -> new Step() {
                @Override
                public long next(long a, double b) {
                    Step self = this;
                    return self.next(a + 1, b) + a;
                }
            }.next(0, 0);
        }
    }

    static int failing(int i) {
        if (i % 16 != 0) throw REUSED;
        return i;
    }

    static long sum(long a, int b, double c, long d, Object e, long f, int g) {
        return a + b + (long) c + d + f + g;
    }

    /** Each failure abandons over a dozen argument words: more in all than any stack holds. */
    static long halfEvaluatedArguments() {
        long total = 0;
        int caught = 0;
        for (int i = 0; i < 100_000; i++) {
            try {
                total += sum(total, i, 2.0, 3L, REUSED, sum(1L, 2, 3.0, i, null, 5L, failing(i)), caught) % 1000;
            } catch (IllegalStateException e) {
                caught++;
            }
        }
        return total * 100_000 + caught;
    }

    static long faultingArguments(int[] array) {
        long total = 0;
        for (int i = 0; i < 2_000; i++) {
            try {
                total += sum(i, 1, 2.0, total & 7, array, array[i % 3], 100 / (i % 2));
            } catch (ArithmeticException | ArrayIndexOutOfBoundsException e) {
                total += 3;
            }
        }
        return total;
    }

    public static void main(String[] args) {
        long survivor = 0x1122334455667788L + args.length;
        for (int way : new int[] {0, 0, 1, 2, 3, 4, 5}) {
            try {
                overflow(way);
                System.out.println(way + " returned");
            } catch (StackOverflowError e) {
                System.out.println(way + " " + e + " " + survivor++ + " " + sumTo(3000));
            }
        }
        System.out.println("every finally ran: " + (entered == left && entered > 1000));
        System.out.println("deep: " + (caughtAtTheBottom(0) > 1000));
        System.out.println(halfEvaluatedArguments());
        System.out.println(faultingArguments(new int[] {4, 5}));
    }
}
