package isaforge.math;

import static isaforge.math.Extended.add;
import static isaforge.math.Extended.divide;
import static isaforge.math.Extended.productError;
import static isaforge.math.Extended.quotientError;
import static isaforge.math.Extended.sumError;

/** Exponentials, logarithms, powers and the hyperbolic functions. */
public final class Exponential {
    private Exponential() {}

    private static final double LN_2 = 0x1.62e42fefa39efp-1;
    private static final double LN_2_ERROR = 0x1.abc9e3b39803fp-56;
    private static final double LOG10_E = 0x1.bcb7b1526e50ep-2;
    private static final double LOG10_E_ERROR = 0x1.95355baaafad3p-57;

    /** Beyond this, e^x overflows or vanishes. */
    private static final double OUT_OF_RANGE = 750;
    /** Beyond this, e^-x is nothing beside 1. */
    private static final double LARGE = 45;
    /** Below this, x^2 is nothing beside x. */
    private static final double TINY = 0x1p-60;

    public static double exp(double x) {
        return exp(x, 0, 0);
    }

    /** e^x * 2^twos. */
    private static double exp(double x, double xError, int twos) {
        if (!(Math.abs(x) < OUT_OF_RANGE)) return x < 0 ? 0 : x * Double.POSITIVE_INFINITY;
        int doublings = (int) Math.rint(x / LN_2);
        return Ieee.scale(reducedExp(x, xError, doublings, 0, 0), doublings + twos);
    }

    /** e^x / 2^doublings + addend. */
    private static double reducedExp(double x, double xError, int doublings, double addend, double minus) {
        double whole = doublings * LN_2;
        double restError = xError - productError(doublings, 0, LN_2, LN_2_ERROR, whole);
        double rest = x - whole + restError;
        restError = sumError(x - whole, restError, rest);
        return Series.exponential(rest, restError, 1 + addend, sumError(1, addend, 1 + addend), minus);
    }

    /** e^x + addend, for |x| up to twice LARGE. */
    private static double expPlus(double x, double addend, double minus) {
        int doublings = (int) Math.rint(x / LN_2);
        double power = Ieee.powerOfTwo(doublings);
        return reducedExp(x, 0, doublings, addend / power, minus / power) * power;
    }

    public static double expm1(double x) {
        if (Math.abs(x) < TINY) return x;
        return Math.abs(x) < LARGE ? expPlus(x, -1, 0) : exp(x) - 1;
    }

    public static double sinh(double x) {
        double size = Math.abs(x);
        if (size < TINY) return x;
        if (!(size < LARGE)) return Math.copySign(exp(size, 0, -1), x);
        // With u = e^x - 1, this is (u + u / (u + 1)) / 2, in which nothing cancels.
        double u = expPlus(size, -1, 0);
        double uError = expPlus(size, -1, u);
        double ratio = u / (u + 1);
        double ratioError = quotientError(u, uError, u + 1, sumError(u, 1, u + 1) + uError, ratio);
        return Math.copySign(add(u, uError, ratio, ratioError, 0) / 2, x);
    }

    public static double cosh(double x) {
        double size = Math.abs(x);
        if (!(size < LARGE)) return exp(size, 0, -1);
        double power = expPlus(size, 0, 0);
        double powerError = expPlus(size, 0, power);
        return add(power, powerError, 1 / power, quotientError(1, 0, power, powerError, 1 / power), 0) / 2;
    }

    public static double tanh(double x) {
        double size = Math.abs(x);
        if (size < TINY) return x;
        if (!(size < LARGE)) return Math.signum(x);
        double u = expPlus(2 * size, -1, 0);
        double uError = expPlus(2 * size, -1, u);
        return Math.copySign(divide(u, uError, u + 2, sumError(u, 2, u + 2) + uError), x);
    }

    public static double log(double x) {
        return hasFiniteLog(x) ? log(x, 0, 0) : extremeLog(x);
    }

    public static double log1p(double x) {
        if (Math.abs(x) < TINY) return x;
        return hasFiniteLog(1 + x) ? log(1 + x, sumError(1, x, 1 + x), 0) : extremeLog(1 + x);
    }

    public static double log10(double x) {
        if (!hasFiniteLog(x)) return extremeLog(x);
        double log = log(x, 0, 0);
        double product = log * LOG10_E;
        return product + productError(log, log(x, 0, log), LOG10_E, LOG10_E_ERROR, product);
    }

    private static boolean hasFiniteLog(double x) {
        return x > 0 && x < Double.POSITIVE_INFINITY;
    }

    private static double extremeLog(double x) {
        return x == 0 ? Double.NEGATIVE_INFINITY : x < 0 ? Double.NaN : x;
    }

    /** With x = 2^k * m and m near 1, this is k ln 2 + 2 atanh((m - 1) / (m + 1)). */
    private static double log(double x, double xError, double minus) {
        int k = Ieee.magnitude(x);
        double m = Ieee.scale(x, -k);
        if (m * m > 2) {
            m /= 2;
            k++;
        }
        double mError = xError == 0 ? 0 : Ieee.scale(xError, -k);
        double top = m - 1 + mError;
        double ratio = top / (m + 1);
        double ratioError = quotientError(
                top, sumError(m - 1, mError, top), m + 1, sumError(m, 1, m + 1) + mError, ratio);
        double whole = k * LN_2;
        double wholeError = productError(k, 0, LN_2, LN_2_ERROR, whole);
        return 2 * Series.inverseTangent(1, ratio, ratioError, whole / 2, wholeError / 2, minus / 2);
    }

    public static double pow(double x, double y) {
        if (y == 0) return 1;
        if (y == 1) return x;
        if (y == 2) return x * x;
        double size = Math.abs(x);
        boolean integral = Math.rint(y) == y;
        if (x != x || y != y || size == 1 && !Ieee.isFinite(y)) return Double.NaN;
        if (!integral && hasFiniteLog(-x)) return Double.NaN;

        double result;
        if (size == 1) {
            result = 1;
        } else if (!hasFiniteLog(size) || Math.abs(y) > 0x1p64) {
            result = size > 1 == y > 0 ? Double.POSITIVE_INFINITY : 0;
        } else {
            double log = log(size, 0, 0);
            double product = log * y;
            result = exp(product, productError(log, log(size, 0, log), y, 0, product), 0);
        }
        boolean odd = integral && Math.rint(y / 2) != y / 2;
        return odd && Ieee.isNegative(x) ? -result : result;
    }

    public static double cbrt(double x) {
        if (x == 0 || !Ieee.isFinite(x)) return x;
        int third = Math.floorDiv(Ieee.magnitude(x), 3);
        double reduced = Ieee.scale(Math.abs(x), -3 * third);
        double root = 0.95 + reduced / 7;
        for (int step = 0; step < 4; step++) root = (2 * root + reduced / (root * root)) / 3;
        // One more of Newton's steps, with an exact residual.
        double square = root * root;
        root += quotientError(reduced, 0, square, productError(root, root, square), root) / 3;
        return Math.copySign(Ieee.scale(root, third), x);
    }

    public static double hypot(double x, double y) {
        if (Math.abs(x) == Double.POSITIVE_INFINITY || Math.abs(y) == Double.POSITIVE_INFINITY) {
            return Double.POSITIVE_INFINITY;
        }
        double larger = Math.max(Math.abs(x), Math.abs(y));
        if (!(larger > 0)) return larger;
        int magnitude = Ieee.magnitude(larger);
        x = Ieee.scale(x, -magnitude);
        y = Ieee.scale(y, -magnitude);
        double sum = x * x + y * y;
        double error = add(x * x, productError(x, x, x * x), y * y, productError(y, y, y * y), sum);
        double root = Ieee.squareRoot(sum);
        return Ieee.scale(root + Extended.rootError(sum, error, root), magnitude);
    }
}
