package isaforge.math;

import static isaforge.math.Extended.add;
import static isaforge.math.Extended.productError;
import static isaforge.math.Extended.quotientError;
import static isaforge.math.Extended.sumError;

public final class Trigonometry {
    private Trigonometry() {}

    private static final double RIGHT_ANGLE = 0x1.921fb54442d18p+0;
    private static final double RIGHT_ANGLE_ERROR = 0x1.1a62633145c07p-54;
    /** Below this, x^3 is nothing beside x. */
    private static final double TINY = 0x1p-40;

    private static final int SINE = 0;
    private static final int COSINE = 1;
    private static final int TANGENT = 2;

    private static final class TwoOverPi {
        /** A word of zeros, then the 1216 bits after the point. */
        static final long[] BITS = {
            0, 0xa2f9836e4e441529L, 0xfc2757d1f534ddc0L, 0xdb6295993c439041L, 0xfe5163abdebbc561L,
            0xb7246e3a424dd2e0L, 0x06492eea09d1921cL, 0xfe1deb1cb129a73eL, 0xe88235f52ebb4484L, 0xe99c7026b45f7e41L,
            0x3991d639835339f4L, 0x9c845f8bbdf9283bL, 0x1ff897ffde05980fL, 0xef2f118b5a0a6d1fL, 0x6d367ecf27cb09b7L,
            0x4f463f669e5fea2dL, 0x7527bac7ebe5f17bL, 0x3d0739f78a5292eaL, 0x6bfb5fb11f8d5d08L, 0x56033046fc7b6babL,
        };

        static long wordAt(int position) {
            int index = (position >> 6) + 1;
            return BITS[index] << position | BITS[index + 1] >>> 1 >>> ~position;
        }
    }

    private static final class Arctangents {
        /** Of 0, 1/4, 2/4, 3/4 and 1, each with its error. */
        static final double[] PAIRS = {
            0, 0,
            0x1.f5b75f92c80ddp-3, 0x1.8ab6e3cf7afbdp-57,
            0x1.dac670561bb4fp-2, 0x1.a2b7f222f65e2p-56,
            0x1.4978fa3269ee1p-1, 0x1.2419a87f2a458p-56,
            RIGHT_ANGLE / 2, RIGHT_ANGLE_ERROR / 2,
        };
    }

    public static double sin(double x) {
        return Math.abs(x) < TINY ? x : x < 0 ? -reduce(SINE, -x) : reduce(SINE, x);
    }

    public static double cos(double x) {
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

    public static double asin(double x) {
        return Math.abs(x) < TINY ? x : Math.copySign(onCircle(true, Math.abs(x)), x);
    }

    public static double acos(double x) {
        return onCircle(false, x);
    }

    /** The angle of the point on the upper unit circle that has this sine or cosine. */
    private static double onCircle(boolean sine, double given) {
        if (!(Math.abs(given) <= 1)) return Double.NaN;
        double square = given * given;
        double squareError = productError(given, given, square);
        double rest = add(1, 0, -square, -squareError, 0);
        double other = Ieee.squareRoot(rest);
        double otherError = Extended.rootError(rest, add(1, 0, -square, -squareError, rest), other);
        if (sine) return angle(given, 0, other, otherError, false);
        return angle(other, otherError, Math.abs(given), 0, given < 0);
    }

    public static double atan2(double y, double x) {
        if (x != x || y != y) return Double.NaN;
        double rise = Math.abs(y);
        double run = Math.abs(x);
        boolean left = Ieee.isNegative(x);
        if (!Ieee.isFinite(rise) || !Ieee.isFinite(run)) {
            rise = Ieee.isFinite(rise) ? 0 : 1;
            run = Ieee.isFinite(run) ? 0 : 1;
        }
        if (rise == 0) run = 1;
        if (!left && rise / run < TINY) return Math.copySign(rise / run, y);
        int magnitude = Ieee.magnitude(Math.max(rise, run));
        return Math.copySign(angle(Ieee.scale(rise, -magnitude), 0, Ieee.scale(run, -magnitude), 0, left), y);
    }

    /** The angle of a point above the origin, and right or left of it. */
    private static double angle(double rise, double riseError, double run, double runError, boolean left) {
        if (rise > run) return angleFrom(1, left ? 1 : -1, run, runError, rise, riseError);
        return angleFrom(left ? 2 : 0, left ? -1 : 1, rise, riseError, run, runError);
    }

    /** Some right angles plus sign * atan(q), with q = top / bottom at most 1. */
    private static double angleFrom(
            int rightAngles, int sign, double top, double topError, double bottom, double bottomError) {
        double q = top / bottom;
        double qError = quotientError(top, topError, bottom, bottomError, q);

        // With c the nearest quarter, atan q = atan c + atan((q - c) / (1 + q c)).
        int quarters = (int) Math.rint(4 * q);
        double c = quarters / 4.0;
        double product = q * c;
        double divisor = 1 + product;
        double divisorError = sumError(1, product, divisor) + productError(q, qError, c, 0, product);
        double rest = (q - c) / divisor;
        double restError = quotientError(q - c, qError, divisor, divisorError, rest);

        double axis = rightAngles * RIGHT_ANGLE;
        double known = sign * Arctangents.PAIRS[2 * quarters];
        double knownError = sign * Arctangents.PAIRS[2 * quarters + 1];
        double base = axis + known;
        double baseError = add(axis, rightAngles * RIGHT_ANGLE_ERROR, known, knownError, base);
        return Series.inverseTangent(-1, sign * rest, sign * restError, base, baseError, 0);
    }
}
