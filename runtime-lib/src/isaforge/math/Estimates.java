package isaforge.math;

import static isaforge.math.Extended.head;
import static isaforge.math.Extended.productError;
import static isaforge.math.Extended.sumError;

import isaforge.runtime.Machine;

/**
 * Quick first tries at the common functions, from a small table and a short polynomial (Ziv's strategy).
 *
 * Each gives NaN unless all numbers within a margin of its estimate round to the same double. The margin covers the
 * error of the estimate and that of the slow method, so a function's result never depends on which of them found it.
 */
final class Estimates {
    private Estimates() {}

    /** Adding this and taking it away again rounds to an integer. */
    private static final double ROUNDER = 0x1.8p52;

    // Constants in parts, of which all but the last can be multiplied by an index exactly.
    private static final double LN_2_HEAD = 0x1.62e42fefap-1;
    private static final double LN_2_TAIL = 0x1.cf79abc9e3b3ap-40;
    private static final double STEP_HEAD = 0x1.921fb54p-5; // The step is pi / 64.
    private static final double STEP_MIDDLE = 0x1.10b4612p-35;
    private static final double STEP_TAIL = -0x1.676733ae8fe48p-65;

    private static final double INVERSE_LN_2 = 0x1.71547652b82fep0;
    private static final double INVERSE_STEP = 0x1.45f306dc9c883p4;
    /** Less half the bits of x, this gives the bits of 1 / sqrt(x) within 3.5%. */
    private static final long INVERSE_ROOT_BITS = 0x5fe6eb50c7b537a9L;

    // Relative margins.
    private static final double ROOT_MARGIN = 0x1p-61;
    private static final double EXP_MARGIN = 0x1p-59;
    private static final double LOG_MARGIN = 0x1p-63;
    private static final double SINE_MARGIN = 0x1.8p-58;

    private static double roundIfSure(double value, double error, double margin) {
        double above = value + (error + margin);
        return above == value + (error - margin) ? above : Double.NaN;
    }

    static double squareRoot(double x) {
        if (!(x > 0x1p-900 && x < 0x1p900)) return Double.NaN;
        double half = 0.5 * x;
        double inverse = Machine.doubleFromBits(INVERSE_ROOT_BITS - (Machine.doubleBits(x) >> 1));
        inverse *= 1.5 - half * inverse * inverse;
        inverse *= 1.5 - half * inverse * inverse;
        inverse *= 1.5 - half * inverse * inverse;
        // Newton's three steps have made 34 bits right. The square of the head is exact.
        double root = x * inverse;
        double head = head(root);
        return roundIfSure(head, (x - head * head) / (head + root), head * ROOT_MARGIN);
    }

    static double exp(double x) {
        return exp(x, 0, EXP_MARGIN);
    }

    /** With x = (k / 32) ln 2 + r, this is 2^(k / 32) * e^r. */
    private static double exp(double x, double xError, double margin) {
        if (!(x > -700 && x < 700)) return Double.NaN;
        double steps = x * (32 * INVERSE_LN_2) + ROUNDER - ROUNDER;
        int k = (int) steps;
        double rough = x - steps * (LN_2_HEAD / 32);
        double rHead = rough + ROUNDER * 0x1p-26 - ROUNDER * 0x1p-26;
        double rTail = rough - rHead + (xError - steps * (LN_2_TAIL / 32));
        double r = rHead + rTail;
        double rest = r * r * (0.5 + r * (1.0 / 6 + r * (1.0 / 24 + r * (1.0 / 120 + r * (1.0 / 720 + r / 5040)))));

        double power = Tables.Powers.PAIRS[2 * (k & 31)];
        double powerTail = Tables.Powers.PAIRS[2 * (k & 31) + 1];
        double error = power * (rTail + rest) + powerTail * (1 + r + rest);
        return roundIfSure(power * (1 + rHead), error, power * margin) * Ieee.powerOfTwo(k >> 5);
    }

    static double log(double x) {
        return scaledLog(x, 1, 0, false);
    }

    static double log(double x, double factor, double factorError) {
        return scaledLog(x, factor, factorError, false);
    }

    static double pow(double x, double y) {
        return scaledLog(x, y, 0, true);
    }

    /** With x = 2^k * (i / 64) * (1 + u), ln x is k ln 2 + ln(i / 64) + ln(1 + u). */
    private static double scaledLog(double x, double factor, double factorError, boolean isExponent) {
        if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) return Double.NaN;
        long bits = Machine.doubleBits(x);
        long k = bits - Machine.doubleBits(0.75) >> 52;
        double m = Machine.doubleFromBits(bits - (k << 52));
        double near = m + ROUNDER / 64 - ROUNDER / 64;
        int index = 2 * ((int) (64 * near) - 48);
        double inverse = 1 / near;
        double u = (m - near) * inverse;
        double uHead = head(u);
        double uTail = (m - near - uHead * near) * inverse;
        double late = 1.0 / 7 - u * (1.0 / 8 - u * (1.0 / 9 - u * 0.1));
        double rest = u * u * u * (1.0 / 3 - u * (0.25 - u * (0.2 - u * (1.0 / 6 - u * late))));

        // Each term is smaller than the sum before it, unless that is 0, so two subtractions find what was rounded off.
        double base = k * LN_2_HEAD + Tables.Logarithms.PAIRS[index];
        double linear = base + uHead;
        double square = -0.5 * uHead * uHead;
        double sum = linear + square;
        double error = k * LN_2_TAIL + Tables.Logarithms.PAIRS[index + 1] + (base - linear + uHead)
                + (linear - sum + square) + uTail * (1 - uHead - 0.5 * uTail) + rest;
        if (factor == 1 && !isExponent) return roundIfSure(sum, error, sum * LOG_MARGIN);

        double log = sum + error;
        double product = log * factor;
        error = productError(log, sum - log + error, factor, factorError, product);
        if (!isExponent) return roundIfSure(product, error, product * LOG_MARGIN);
        return exp(product, error, EXP_MARGIN + Math.abs(product) * LOG_MARGIN);
    }

    /** The sine of x and so many right angles. With x = n pi / 64 + r, it comes from the sines and cosines of both. */
    static double sine(double x, int rightAngles) {
        if (!(x > -0x1p19 && x < 0x1p19)) return Double.NaN;
        double steps = x * INVERSE_STEP + ROUNDER - ROUNDER;
        int n = (int) steps + 32 * rightAngles;
        double rough = x - steps * STEP_HEAD;
        double middle = -steps * STEP_MIDDLE;
        double near = rough + middle;
        double rHead = head(near);
        double rTail = near - rHead + (sumError(rough, middle, near) - steps * STEP_TAIL);
        // In an odd quadrant, the sine is that of the mirrored angle.
        int index = 2 * (n & 31);
        if ((n & 32) != 0) {
            index = 64 - index;
            rHead = -rHead;
            rTail = -rTail;
        }
        double r = rHead + rTail;
        double z = r * r;
        double cosineRest = z * (-0.5 + z * (1.0 / 24 - z * (1.0 / 720 - z * (1.0 / 40320))));
        double sineRest = r * z * (-1.0 / 6 + z * (1.0 / 120 - z * (1.0 / 5040 - z * (1.0 / 362880))));

        double[] pairs = Tables.Sines.PAIRS;
        double sine = pairs[index];
        double sineTail = pairs[index + 1];
        double cosine = pairs[64 - index];
        double cosineTail = pairs[65 - index];
        double linear = cosine * rHead;
        double sum = sine + linear;
        double error = sine - sum + linear + sineTail + cosine * rTail + cosineTail * r
                + (cosine + cosineTail) * sineRest + (sine + sineTail) * cosineRest;
        // The second part of the margin is for the digits of pi that the steps lack.
        double result = roundIfSure(sum, error, Math.abs(sum) * SINE_MARGIN + Math.abs(x) * 0x1p-105);
        return (n & 64) == 0 ? result : -result;
    }
}
