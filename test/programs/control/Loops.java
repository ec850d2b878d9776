/** Loops whose variables trade places or outlive them, and code that must not be moved out of a loop. */
public class Loops {
    static int shared;
    int field;

    static String swap(int rounds) {
        int a = 1, b = 2;
        for (int i = 0; i < rounds; i++) {
            int held = a;
            a = b;
            b = held;
        }
        return a + " " + b;
    }

    static String rotate(int rounds) {
        long a = 1L << 40, b = -2, c = 3;
        double x = 0.5, y = 8;
        String p = "p", q = "q", r = "r";
        while (rounds-- > 0) {
            long heldLong = a;
            a = b;
            b = c;
            c = heldLong;
            x = y + 0 * (y = x);
            if (rounds % 3 == 0) continue;
            String held = r;
            r = q;
            q = p;
            p = held;
        }
        return a + " " + b + " " + c + " " + (int) x + " " + (int) y + " " + p + q + r;
    }

    /** The value from the round before the last is needed after the loop has made the next. */
    static int lostCopy(int limit) {
        int next = 1, previous;
        do {
            previous = next;
            next = next * 2 + 1;
        } while (next < limit);
        return previous;
    }

    /** The exit test reads the old value of a variable that the same round replaces. */
    static int testsOldValue(int a, int b) {
        int rounds = 0;
        boolean again;
        do {
            again = a < b;
            int held = a;
            a = b - 1;
            b = held + rounds % 2;
            rounds++;
        } while (again || rounds < 3);
        return rounds * 10000 + a * 100 + b;
    }

    static long gcd(long a, long b) {
        return b == 0 ? a : gcd(b, a % b);
    }

    static int labelled(int limit) {
        int trail = 0;
        outer:
        for (int i = 0; ; i++) {
            middle:
            for (int j = 0; j < 5; j++) {
                for (int k = j; k < 6; k++) {
                    trail = trail * 3 + k;
                    if (i + j + k > limit) break outer;
                    if (k == i) continue outer;
                    if (k == 4) continue middle;
                    if (j == 3) break middle;
                }
            }
            trail ^= i;
        }
        return trail;
    }

    static int wrappingCounters() {
        int rounds = 0;
        for (int i = Integer.MAX_VALUE - 3; i > 0; i++) rounds++;
        for (int i = Integer.MIN_VALUE; i < Integer.MAX_VALUE - (1 << 29); i += 1 << 29) rounds += 10;
        for (byte b = 120; b > 0; b++) rounds += 100;
        for (char c = 2; c < 100; c--) rounds += 1000;
        return rounds;
    }

    /** What looks invariant here may throw, so it cannot run before a loop that has no rounds. */
    static int guardedInvariants(int rounds, int divisor, int[] array, Loops object) {
        int sum = 0;
        for (int i = 0; i < rounds; i++) sum += 100 / divisor + array.length + array[2] + object.field;
        return sum;
    }

    static void bump() {
        shared++;
    }

    static int aliasedLoads(int[] a, int[] b, Loops p, Loops q) {
        int sum = 0;
        for (int i = 0; i < 4; i++) {
            sum = sum * 7 + a[0] + p.field + shared;
            b[0] += 2;
            q.field += 3;
            bump();
            sum += a[0] - p.field * shared;
        }
        return sum;
    }

    static int reusedSlots(int n) {
        int sum = 0;
        for (int i = 0; i < n; i++) {
            if (i % 3 == 0) {
                long wide = (long) i << 33;
                sum += (int) (wide >> 32);
            } else if (i % 3 == 1) {
                float half = i / 2f;
                Object text = "x" + i;
                sum += (int) half + text.hashCode();
            } else {
                int small = i;
                double overlapping = small * 1.5;
                sum += (int) overlapping;
            }
        }
        return sum;
    }

    /** The back edge leads to the method's first instruction. */
    static int loopsAtEntry(int n, int steps) {
        do {
            n = n % 2 == 0 ? n / 2 : 3 * n + 1;
            steps++;
        } while (n != 1);
        return steps;
    }

    static int leavesOnlyByThrowing(int[] array) {
        int i = 0;
        try {
            while (true) array[i] = i++;
        } catch (ArrayIndexOutOfBoundsException e) {
            return i;
        }
    }

    public static void main(String[] args) {
        for (int n = 0; n < 8; n++) {
            System.out.println(swap(n) + " / " + rotate(n) + " / " + lostCopy(n * n) + " " + testsOldValue(n, 4));
            System.out.println(labelled(n * 2) + " " + reusedSlots(n) + " " + loopsAtEntry(n + 20, 0));
            System.out.println(gcd(n * 6L << 33, 1071L << 20) + " " + leavesOnlyByThrowing(new int[n]));
        }
        System.out.println(wrappingCounters());
        System.out.println(guardedInvariants(args.length, 0, null, null));
        System.out.println(guardedInvariants(3, 7, new int[] {1, 2, 3}, new Loops()));
        int[] array = {1};
        Loops object = new Loops();
        System.out.println(aliasedLoads(array, array, object, object));
        System.out.println(aliasedLoads(array, new int[1], object, new Loops()));
        // A block with no way out must still compile.
        if (args.length > 0) while (true) { }
    }
}
