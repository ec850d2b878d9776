/** Int and long operations on edge values: unknown operands, one constant operand, and two. */
public class Integers {
    static final int[] INTS = {
        0, 1, -1, 2, -2, 3, 5, -7, 31, 32, 33, 63, 64, 127, 128, -128, -129, 255, 32767, 32768, -32769, 65535, 65536,
        0x12345678, 1 << 30, Integer.MAX_VALUE, Integer.MIN_VALUE, Integer.MIN_VALUE + 1,
    };
    static final long[] LONGS = {
        0, 1, -1, 2, -3, 10, 63, 64, 0x7fffffffL, 0x80000000L, -0x80000000L, 0xffffffffL, 1L << 32, -(1L << 32),
        (1L << 32) + 1, 0x123456789abcdef0L, 0xfedcba9876543210L, 1L << 62, Long.MAX_VALUE, Long.MIN_VALUE,
    };
    static long hash;

    static void mix(long value) {
        hash = (hash ^ value ^ hash >>> 29) * 0x9e3779b97f4a7c15L + 1;
    }

    static void mix(boolean a, boolean b, boolean c, boolean d, boolean e, boolean f) {
        mix((a ? 1 : 0) | (b ? 2 : 0) | (c ? 4 : 0) | (d ? 8 : 0) | (e ? 16 : 0) | (f ? 32 : 0));
    }

    static void report(String name) {
        System.out.println(name + " " + hash);
        hash = 0;
    }

    static int apply(char operator, int a, int b) {
        return switch (operator) {
            case '+' -> a + b;
            case '-' -> a - b;
            case '*' -> a * b;
            case '/' -> b == 0 ? 0 : a / b;
            case '%' -> b == 0 ? 0 : a % b;
            case '&' -> a & b;
            case '|' -> a | b;
            case '^' -> a ^ b;
            case '<' -> a << b;
            case '>' -> a >> b;
            default -> a >>> b;
        };
    }

    static long apply(long a, long b, char operator) {
        return switch (operator) {
            case '+' -> a + b;
            case '-' -> a - b;
            case '*' -> a * b;
            case '/' -> b == 0 ? 0 : a / b;
            case '%' -> b == 0 ? 0 : a % b;
            case '&' -> a & b;
            case '|' -> a | b;
            case '^' -> a ^ b;
            case '<' -> a << b;
            case '>' -> a >> b;
            default -> a >>> b;
        };
    }

    static void unknownOperands() {
        for (char operator : "+-*/%&|^<>u".toCharArray()) {
            for (int a : INTS) for (int b : INTS) mix(apply(operator, a, b));
            report("int " + operator);
            for (long a : LONGS) for (long b : LONGS) mix(apply(a, b, operator));
            report("long " + operator);
        }
        for (int a : INTS) for (int b : INTS) mix(a == b, a != b, a < b, a >= b, a > b, a <= b);
        for (int a : INTS) mix(a == 0, a != 0, a < 0, a >= 0, a > 0, a <= 0);
        for (int a : INTS) for (int b : INTS) mix(a - b < 0, a - b > 0, a + 1 > a, a - 1 < a, -a < b, a + b >= a);
        report("int comparisons");
        for (long a : LONGS) for (long b : LONGS) mix(a == b, a != b, a < b, a >= b, a > b, a <= b);
        report("long comparisons");
    }

    static void print(String name, long... values) {
        for (long value : values) mix(value);
        report(name);
    }

    /** The constants sit on either side of each immediate field's range, or invite an algebraic rewrite. */
    static void constantOperand(int x) {
        print(x + " add", x + 31, x + 32, x - 32, x - 33, x + 63, x + 64, x - 2048, x - 2049, x + 14335, x + 14336,
                0 - x, 5 - x, x - Integer.MIN_VALUE, x + Integer.MAX_VALUE + 1, -(-x), ~x, x - x, x + 0);
        print(x + " multiply", x * 0, x * 1, x * -1, x * 2, x * 7, x * -8, x * 65536 * 65536, x * Integer.MIN_VALUE);
        print(x + " divide", x / 1, x / -1, x / 2, x / -2, x / 8, x / 7, x / 10, x / Integer.MIN_VALUE, x * 2 / 2);
        print(x + " remainder", x % 1, x % -1, x % 2, x % -4, x % 16, x % 7, x % Integer.MIN_VALUE);
        print(x + " shift", x << 0, x << 32, x << 33, x << -1, x >> 32, x >> 31, x >>> 32, x >>> -1, x << 20 << 20,
                x >> 20 >> 20, x >>> 20 >>> 20, x << 24 >> 24, x << 16 >>> 16, x >> 4 << 4, 1 << x, 1L << x);
        print(x + " bits", x & 0, x & -1, x | 0, x | -1, x ^ x, x ^ -1, x & 0xff, x & 0xffff, x & x, x | x);
        print(x + " narrow", (byte) x, (char) x, (short) x, (char) (byte) x, (byte) (char) x, (short) (char) x,
                (char) (short) x, (long) x * x, x & 0xffffffffL, (byte) x >>> 4);
    }

    static void constantOperand(long x) {
        print(x + "L add", x + 1, x - 1, x + 0xffffffffL, x - Long.MIN_VALUE, -x, ~x, x - x, x ^ x, x & 0, x | -1L);
        print(x + "L multiply", x * 0, x * -1, x * 4, x * (1L << 32), x * 0x100000001L, x * Long.MIN_VALUE);
        print(x + "L divide", x / -1, x / 2, x / -16, x / 10, x / (1L << 32), x / Long.MIN_VALUE, x % 2, x % -1,
                x % (1L << 32), x % 1000000007);
        print(x + "L shift", x << 32, x << 64, x << 65, x >> 32, x >> 63, x >>> 32, x >>> -1, x << 40 << 40, 1 << x);
        print(x + "L narrow", (int) x, (byte) x, (char) x, (short) x, (long) (int) x >>> 1, (int) (x >>> 32));
    }

    /** javac leaves these alone, as the variables are not final; an optimiser folds them. */
    static void foldable() {
        int min = Integer.MIN_VALUE, max = Integer.MAX_VALUE, minusOne = -1, odd = 0x76543211, count = 35;
        long longMin = Long.MIN_VALUE, big = 0x7edcba9876543211L;
        System.out.println(min / minusOne + " " + min % minusOne + " " + -min + " " + (max + max) + " " + odd * odd);
        System.out.println((odd << count) + " " + (min >> count) + " " + (minusOne >>> count) + " " + (min >>> 32));
        System.out.println(-count / 4 + " " + -count % 4 + " " + count % -4 + " " + minusOne / 2 + " " + (min < max));
        System.out.println(longMin / minusOne + " " + longMin % minusOne + " " + -longMin + " " + big * big);
        System.out.println((big << count * 2) + " " + (longMin >> count) + " " + (longMin >>> minusOne));
        System.out.println((int) big + " " + (byte) max + " " + (int) (char) minusOne + " " + (longMin < big));
    }

    static void compoundAssignments(int amount) {
        byte b = 127;
        short s = -32768;
        char c = 0;
        int i = Integer.MAX_VALUE;
        b += amount;
        s -= amount;
        c -= amount;
        i += 127;
        i -= 128;
        i += 32767;
        i -= 32768;
        System.out.println(b + " " + s + " " + (int) c + " " + i);
        b >>>= amount;
        s >>>= amount;
        c *= 1.5;
        i += 1e10;
        System.out.println(b++ + " " + --s + " " + (int) ++c + " " + i++ + " " + i);
    }

    public static void main(String[] args) {
        unknownOperands();
        for (int x : INTS) constantOperand(x);
        for (long x : LONGS) constantOperand(x);
        foldable();
        for (int amount = 1; amount < 40; amount *= 3) compoundAssignments(amount);
    }
}
