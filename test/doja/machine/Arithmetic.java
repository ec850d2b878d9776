import java.util.*;
import java.util.function.LongBinaryOperator;

/** Prints "mnemonic a b result" for awkward and random operands. Floats and doubles appear as their bits. */
public class Arithmetic {
    static final Random random = new Random(1);
    static final StringBuilder out = new StringBuilder();

    static float f(long bits) { return Float.intBitsToFloat((int) bits); }
    static double d(long bits) { return Double.longBitsToDouble(bits); }
    static long bits(float value) { return Float.floatToIntBits(value); }
    static long bits(double value) { return Double.doubleToLongBits(value); }
    static long compare(double a, double b) { return a > b ? 1 : a == b ? 0 : -1; }

    static List<Long> integers(int width, long... awkward) {
        List<Long> values = new ArrayList<>();
        for (long value : awkward) values.add(value);
        for (int i = 0; i < 12; i++) values.add(random.nextLong() >> (64 - width + random.nextInt(width / 2)));
        return values;
    }

    static void print(String mnemonic, List<Long> left, List<Long> right, LongBinaryOperator operation) {
        for (long a : left) {
            for (long b : right) {
                out.append(mnemonic).append(' ').append(a).append(' ').append(b).append(' ');
                try {
                    out.append(operation.applyAsLong(a, b)).append('\n');
                } catch (ArithmeticException e) {
                    out.append("throws\n");
                }
            }
        }
    }

    public static void main(String[] args) {
        List<Long> none = List.of(0L);
        List<Long> ints = integers(32, 0, 1, -1, 7, -7, 31, 32, 33, 63, 64, 128, 0x8000, 0xffff, 16777217,
                Integer.MIN_VALUE, Integer.MAX_VALUE);
        // The last four lie at or just beside the midpoint of two floats, where rounding to a double first goes wrong.
        List<Long> longs = integers(64, 0, 1, -1, 10, -7, 1L << 31, (1L << 32) - 1, 1L << 32, -(1L << 32),
                (1L << 53) - 1, (1L << 53) + 1, -(1L << 53), Long.MIN_VALUE, Long.MAX_VALUE,
                0x4000004000000001L, -0x4000004000000001L, 0x4000004000000000L, 0x400000bfffffffffL);
        List<Long> floats = new ArrayList<>();
        List<Long> doubles = new ArrayList<>();
        for (double value : new double[] {0, -0.0, 1, -1.5, -0.5, 0.1, 3, 2147483647.5, -2147483648.5, 0x1p31, 0x1p63,
                -0x1p63, 0x1.fffffffffffffp62, -4294967296.5, 0x1.000001p0, 0x1p-150, Float.MIN_VALUE, Float.MAX_VALUE,
                Double.MIN_VALUE, Double.MAX_VALUE, 1 / 0.0, -1 / 0.0, Double.NaN}) {
            floats.add(bits((float) value));
            doubles.add(bits(value));
        }
        for (int i = 0; i < 8; i++) {
            double value = Math.scalb(random.nextDouble() - 0.5, random.nextInt(70));
            floats.add(bits((float) value));
            doubles.add(bits(value));
        }

        print("add", ints, ints, (a, b) -> (int) a + (int) b);
        print("sub", ints, ints, (a, b) -> (int) a - (int) b);
        print("cmp", ints, ints, Long::compare);
        print("mul", ints, ints, (a, b) -> (int) a * (int) b);
        print("div", ints, ints, (a, b) -> (int) a / (int) b);
        print("rem", ints, ints, (a, b) -> (int) a % (int) b);
        print("neg", ints, none, (a, b) -> -(int) a);
        print("and", ints, ints, (a, b) -> a & b);
        print("or", ints, ints, (a, b) -> a | b);
        print("xor", ints, ints, (a, b) -> a ^ b);
        print("shl", ints, ints, (a, b) -> (int) a << b);
        print("shra", ints, ints, (a, b) -> (int) a >> b);
        print("shrl", ints, ints, (a, b) -> (int) a >>> b);
        print("ladd", longs, longs, (a, b) -> a + b);
        print("lsub", longs, longs, (a, b) -> a - b);
        print("lcmp", longs, longs, Long::compare);
        print("lmul", longs, longs, (a, b) -> a * b);
        print("ldiv", longs, longs, (a, b) -> a / b);
        print("lrem", longs, longs, (a, b) -> a % b);
        print("lneg", longs, none, (a, b) -> -a);
        print("land", longs, longs, (a, b) -> a & b);
        print("lor", longs, longs, (a, b) -> a | b);
        print("lxor", longs, longs, (a, b) -> a ^ b);
        print("lshl", longs, ints, (a, b) -> a << b);
        print("lshra", longs, ints, (a, b) -> a >> b);
        print("lshrl", longs, ints, (a, b) -> a >>> b);
        print("i2l", ints, none, (a, b) -> a);
        print("l2i", longs, none, (a, b) -> (int) a);
        print("i2b", ints, none, (a, b) -> (byte) a);
        print("i2s", ints, none, (a, b) -> (short) a);
        print("i2c", ints, none, (a, b) -> (char) a);
        print("fadd", floats, floats, (a, b) -> bits(f(a) + f(b)));
        print("fsub", floats, floats, (a, b) -> bits(f(a) - f(b)));
        print("fcmp", floats, floats, (a, b) -> compare(f(a), f(b)));
        print("fmul", floats, floats, (a, b) -> bits(f(a) * f(b)));
        print("fdiv", floats, floats, (a, b) -> bits(f(a) / f(b)));
        print("fneg", floats, none, (a, b) -> Float.isNaN(f(a)) ? (int) a ^ Integer.MIN_VALUE : bits(-f(a)));
        print("dadd", doubles, doubles, (a, b) -> bits(d(a) + d(b)));
        print("dsub", doubles, doubles, (a, b) -> bits(d(a) - d(b)));
        print("dcmp", doubles, doubles, (a, b) -> compare(d(a), d(b)));
        print("dmul", doubles, doubles, (a, b) -> bits(d(a) * d(b)));
        print("ddiv", doubles, doubles, (a, b) -> bits(d(a) / d(b)));
        print("dneg", doubles, none, (a, b) -> Double.isNaN(d(a)) ? a ^ Long.MIN_VALUE : bits(-d(a)));
        print("f2d", floats, none, (a, b) -> bits((double) f(a)));
        print("f2i", floats, none, (a, b) -> (int) f(a));
        print("f2l", floats, none, (a, b) -> (long) f(a));
        print("d2f", doubles, none, (a, b) -> bits((float) d(a)));
        print("d2i", doubles, none, (a, b) -> (int) d(a));
        print("d2l", doubles, none, (a, b) -> (long) d(a));
        print("i2f", ints, none, (a, b) -> bits((float) (int) a));
        print("i2d", ints, none, (a, b) -> bits((double) (int) a));
        print("l2f", longs, none, (a, b) -> bits((float) a));
        print("l2d", longs, none, (a, b) -> bits((double) a));
        System.out.print(out);
    }
}
