package isaforge.runtime;

/** Java's % on floating-point values. The result is always representable, so long division gives it exactly. */
public final class Remainder {
    private Remainder() {}

    private static final long HIDDEN_BIT = 1L << 52;
    private static final long INFINITY_BITS = 0x7ffL << 52;
    /** How far a 53-bit remainder can move left within a long. */
    private static final int STEP = 10;

    public static float ofFloats(float dividend, float divisor) {
        return (float) ofDoubles(dividend, divisor);
    }

    public static double ofDoubles(double dividend, double divisor) {
        long bits = Machine.doubleBits(dividend);
        long top = bits & Long.MAX_VALUE;
        long bottom = Machine.doubleBits(divisor) & Long.MAX_VALUE;
        if (bottom == 0 || bottom > INFINITY_BITS || top >= INFINITY_BITS) return Double.NaN;
        if (top < bottom) return dividend;

        int exponent = exponentOf(bottom);
        long modulus = significandOf(bottom);
        long rest = significandOf(top) % modulus;
        for (int gap = exponentOf(top) - exponent; gap > 0; gap -= STEP) {
            rest = (rest << (gap < STEP ? gap : STEP)) % modulus;
        }
        double unit = Machine.doubleFromBits(exponent > 52 ? (long) (exponent - 52) << 52 : 1L << exponent - 1);
        return bits < 0 ? -(rest * unit) : rest * unit;
    }

    private static int exponentOf(long magnitude) {
        return magnitude < HIDDEN_BIT ? 1 : (int) (magnitude >> 52);
    }

    private static long significandOf(long magnitude) {
        return magnitude < HIDDEN_BIT ? magnitude : magnitude & HIDDEN_BIT - 1 | HIDDEN_BIT;
    }
}
