package isaforge.math;

import static isaforge.math.Extended.add;
import static isaforge.math.Extended.productError;

/** Sine, cosine and tangent, nearly always correctly rounded. */
public final class Trigonometry {
    private Trigonometry() {}

    private static final double RIGHT_ANGLE = 0x1.921fb54442d18p+0;
    private static final double RIGHT_ANGLE_ERROR = 0x1.1a62633145c07p-54;
    /** Below this, x^3 is nothing beside x. */
    private static final double TINY = 0x1p-40;

    private static final int SINE = 0;
    private static final int COSINE = 1;
    private static final int TANGENT = 2;

    public static double sin(double x) {
        double estimate = x == 0 ? x : Estimates.sine(x, 0);
        return estimate == estimate ? estimate : slowSin(x);
    }

    static double slowSin(double x) {
        return Math.abs(x) < TINY ? x : x < 0 ? -reduce(SINE, -x) : reduce(SINE, x);
    }

    public static double cos(double x) {
        double estimate = Estimates.sine(x, 1);
        return estimate == estimate ? estimate : slowCos(x);
    }

    static double slowCos(double x) {
        return reduce(COSINE, Math.abs(x));
    }

    public static double tan(double x) {
        return Math.abs(x) < TINY ? x : x < 0 ? -reduce(TANGENT, -x) : reduce(TANGENT, x);
    }

    /**
     * Counts x in right angles, modulo 4. Of 2 / pi only 192 bits matter for that: earlier ones add whole turns,
     * and later ones stay far below the closest that any double comes to a right angle.
     */
    private static double reduce(int function, double x) {
        if (x <= RIGHT_ANGLE / 2) return evaluate(function, 0, x, 0);
        if (!Ieee.isFinite(x)) return Double.NaN;
        long significand = Ieee.significand(x);
        int position = Ieee.exponent(x) - 2;
        long middleBits = TwoOverPi.wordAt(position + 64);
        long carried = Bits.productHigh(significand, TwoOverPi.wordAt(position + 128));
        long low = significand * middleBits + carried;
        long high = significand * TwoOverPi.wordAt(position) + Bits.productHigh(significand, middleBits);
        if (low + Long.MIN_VALUE < carried + Long.MIN_VALUE) high++;

        // The top two bits count right angles. The rest is a signed fraction, cut into three exact doubles.
        int quadrant = (int) (high + (1L << 61) >>> 62);
        long fraction = high << 2 >> 2;
        double first = fraction >> 11 << 11;
        double second = ((fraction & 0x7ff) << 42 | low >>> 22) * 0x1p-42;
        double third = (low & 0x3fffff) * 0x1p-64;
        double rest = add(first, 0, second, third, 0);
        double restError = add(first, 0, second, third, rest);
        double angle = rest * RIGHT_ANGLE;
        double angleError = productError(rest, restError, RIGHT_ANGLE, RIGHT_ANGLE_ERROR, angle);
        return evaluate(function, quadrant, angle * 0x1p-62, angleError * 0x1p-62);
    }

    private static double evaluate(int function, int quadrant, double x, double xError) {
        if (function == COSINE) quadrant++;
        boolean even = (quadrant & 1) == 0;
        double top = Series.circular(even, x, xError, 0);
        if (function != TANGENT) return (quadrant & 2) == 0 ? top : -top;
        double bottom = Series.circular(!even, x, xError, 0);
        double ratio = Extended.divide(
                top, Series.circular(even, x, xError, top), bottom, Series.circular(!even, x, xError, bottom));
        return even ? ratio : -ratio;
    }
}
