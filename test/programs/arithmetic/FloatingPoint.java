/** Float and double operations, comparisons with NaN, saturating casts and rounding. Results are shown as bits. */
public class FloatingPoint {
    static final double[] VALUES = {
        0.0, -0.0, 1, -1, 0.1, 0.5, -0.99, 2.5, -3, 255.9, 65536.5, 16777217, 2147483647, 2147483647.5, 2147483648.0,
        -2147483648.5, -2147483649.0, 4294967297.0, 0x1p53, 0x1.fffffffffffffp62, 0x1p63, -0x1p63, -1e19, 1e300,
        0x1.000001p0, 0x1.0000010000001p0, 0x1.ffffffp127, 0x1p-150, 0x1.8p-149, Float.MIN_VALUE, Float.MAX_VALUE,
        Double.MIN_VALUE, Double.MIN_NORMAL, Double.MAX_VALUE, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY,
        Double.NaN,
    };
    static final double[] FEW = {0.0, -0.0, 1, Double.NEGATIVE_INFINITY, Double.NaN};

    static String bits(float... values) {
        StringBuilder text = new StringBuilder();
        for (float value : values) text.append(' ').append(Integer.toHexString(Float.floatToIntBits(value)));
        return text.toString();
    }

    static String wideBits(double... values) {
        StringBuilder text = new StringBuilder();
        for (double value : values) text.append(' ').append(Long.toHexString(Double.doubleToLongBits(value)));
        return text.toString();
    }

    static String flags(boolean... values) {
        StringBuilder text = new StringBuilder(" ");
        for (boolean value : values) text.append(value ? 'T' : 'f');
        return text.toString();
    }

    static float apply(float a, float b, char operator) {
        return operator == '+' ? a + b : operator == '-' ? a - b : operator == '*' ? a * b : a / b;
    }

    static double apply(char operator, double a, double b) {
        return operator == '+' ? a + b : operator == '-' ? a - b : operator == '*' ? a * b : a / b;
    }

    static void arithmetic() {
        for (char operator : "+-*/%".toCharArray()) {
            int narrow = 0;
            long wide = 0;
            for (double a : VALUES) {
                for (double b : VALUES) {
                    float x = (float) a, y = (float) b;
                    narrow = narrow * 31 + (narrow >>> 27);
                    narrow += Float.floatToIntBits(operator == '%' ? x % y : apply(x, y, operator));
                    wide = wide * 31 + (wide >>> 59);
                    wide += Double.doubleToLongBits(operator == '%' ? a % b : apply(operator, a, b));
                }
            }
            System.out.println(operator + " " + narrow + " " + wide);
        }
    }

    static String compare(float a, float b) {
        return flags(a < b, a <= b, a > b, a >= b, a == b, a != b, !(a < b), !(a <= b), !(a > b), !(a >= b), a == a);
    }

    static String compare(double a, double b) {
        return flags(a < b, a <= b, a > b, a >= b, a == b, a != b, !(a < b), !(a <= b), !(a > b), !(a >= b), a != a);
    }

    static void casts(double d) {
        float f = (float) d;
        System.out.println("cast" + wideBits(d, f) + " " + (int) d + " " + (long) d + " " + (int) f + " " + (long) f
                + " " + (byte) d + " " + (short) f + " " + (int) (char) d + " " + (int) (long) d);
    }

    /** None of these may be simplified as it could be for integers. */
    static void falseIdentities(double d) {
        float f = (float) d;
        System.out.println("float" + bits(f + 0, f - 0, 0 - f, -f, f * 0, f * 2, f - f, f / f, f / 3, f + 1 - 1));
        System.out.println("double" + wideBits(d + 0, 0 - d, -d, d * 0, d - d, d / d, d / 10, d * 0.1 * 10, d % 1));
    }

    /** Just above a tie, a long that goes through double first is rounded twice and comes out too low. */
    static void rounding() {
        for (int top = 24; top < 64; top += 3) {
            long tie = (1L << top) + (1L << top - 24);
            long odd = tie + (1L << top - 23);
            System.out.println("round " + top + bits(tie - 1, tie, tie + 1, odd - 1, odd, -tie - 1, (int) odd)
                    + wideBits(tie + 1, tie + 513, -odd - 1025, (int) tie));
        }
    }

    /** javac leaves these alone, as the variables are not final; an optimiser folds them. */
    static void foldable() {
        float zero = 0, nan = zero / zero, tenth = 0.1f, large = 16777216;
        double wideZero = 0, huge = 1e300;
        long aboveTie = (1L << 60) + (1L << 36) + 1, max = Long.MAX_VALUE;
        int odd = 16777217;
        System.out.println("fold" + bits(-zero, zero * -1, 1 / -zero, tenth * tenth, large + 1 + 1, tenth % 0.03f,
                -large % 2, aboveTie, max, odd, (float) huge));
        System.out.println("fold" + wideBits(-wideZero, huge * huge, huge % 7, tenth, max, aboveTie, 1 % wideZero));
        System.out.println("fold " + (int) nan + " " + (long) nan + " " + (int) huge + " " + (long) -huge
                + " " + (short) huge + " " + (int) -tenth + " " + (int) (float) odd);
        System.out.println("fold" + flags(nan < 1, nan > 1, nan <= nan, nan == nan, nan != nan, zero == -zero));
    }

    /** Zeros that compare equal are still different values, in a merge as in a constant pool. */
    static void signedZeros(boolean negative) {
        float f = negative ? -0.0f : 0.0f;
        double d = negative ? -0.0 : 0.0;
        if (d == 0) System.out.println("zero" + bits(f, 1 / f) + wideBits(d, 1 / d));
    }

    public static void main(String[] args) {
        arithmetic();
        for (double a : FEW) {
            for (double b : FEW) System.out.println("compare" + compare((float) a, (float) b) + compare(a, b));
        }
        for (double value : VALUES) casts(value);
        for (double value : VALUES) falseIdentities(value);
        rounding();
        foldable();
        signedZeros(false);
        signedZeros(true);
    }
}
