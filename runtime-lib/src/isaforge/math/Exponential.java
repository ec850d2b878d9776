package isaforge.math;

import static isaforge.math.Extended.productError;
import static isaforge.math.Extended.quotientError;
import static isaforge.math.Extended.sumError;

/** Exponentials, logarithms and powers, nearly always correctly rounded. */
public final class Exponential {
    private Exponential() {}

    private static final double LN_2 = 0x1.62e42fefa39efp-1;
    private static final double LN_2_ERROR = 0x1.abc9e3b39803fp-56;
    private static final double LOG10_E = 0x1.bcb7b1526e50ep-2;
    private static final double LOG10_E_ERROR = 0x1.95355baaafad3p-57;

    /** Beyond this, e^x overflows or vanishes. */
    private static final double OUT_OF_RANGE = 750;

    public static double exp(double x) {
        double estimate = Estimates.exp(x);
        return estimate == estimate ? estimate : slowExp(x, 0);
    }

    static double slowExp(double x, double xError) {
        if (!(Math.abs(x) < OUT_OF_RANGE)) return x < 0 ? 0 : x * Double.POSITIVE_INFINITY;
        int doublings = (int) Math.rint(x / LN_2);
        double whole = doublings * LN_2;
        double restError = xError - productError(doublings, 0, LN_2, LN_2_ERROR, whole);
        double rest = x - whole + restError;
        return Ieee.scale(Series.exponential(rest, sumError(x - whole, restError, rest)), doublings);
    }

    public static double log(double x) {
        double estimate = Estimates.log(x);
        return estimate == estimate ? estimate : slowLog(x);
    }

    static double slowLog(double x) {
        return hasFiniteLog(x) ? log(x, 0) : extremeLog(x);
    }

    public static double log10(double x) {
        double estimate = Estimates.log(x, LOG10_E, LOG10_E_ERROR);
        return estimate == estimate ? estimate : slowLog10(x);
    }

    static double slowLog10(double x) {
        if (!hasFiniteLog(x)) return extremeLog(x);
        double log = log(x, 0);
        double product = log * LOG10_E;
        return product + productError(log, log(x, log), LOG10_E, LOG10_E_ERROR, product);
    }

    public static boolean hasFiniteLog(double x) {
        return x > 0 && x < Double.POSITIVE_INFINITY;
    }

    public static double extremeLog(double x) {
        return x == 0 ? Double.NEGATIVE_INFINITY : x < 0 ? Double.NaN : x;
    }

    /** With x = 2^k * m and m near 1, this is k ln 2 + 2 atanh((m - 1) / (m + 1)). */
    private static double log(double x, double minus) {
        int k = Ieee.magnitude(x);
        double m = Ieee.scale(x, -k);
        if (m * m > 2) {
            m /= 2;
            k++;
        }
        double ratio = (m - 1) / (m + 1);
        double ratioError = quotientError(m - 1, 0, m + 1, sumError(m, 1, m + 1), ratio);
        double whole = k * LN_2;
        double wholeError = productError(k, 0, LN_2, LN_2_ERROR, whole);
        return 2 * Series.atanh(ratio, ratioError, whole / 2, wholeError / 2, minus / 2);
    }

    public static double pow(double x, double y) {
        if (y == 2) return x * x;
        double estimate = Estimates.pow(x, y);
        return estimate == estimate ? estimate : slowPow(x, y);
    }

    static double slowPow(double x, double y) {
        if (!isOrdinaryPower(x, y)) return specialPower(x, y);
        double log = log(Math.abs(x), 0);
        double product = log * y;
        return signedPower(x, y, slowExp(product, productError(log, log(Math.abs(x), log), y, 0, product)));
    }

    /** Whether it takes a logarithm to find x^y. */
    public static boolean isOrdinaryPower(double x, double y) {
        boolean isReal = x > 0 || Math.rint(y) == y;
        boolean isTrivial = y == 0 || y == 1 || y == 2 || Math.abs(x) == 1;
        return isReal && !isTrivial && hasFiniteLog(Math.abs(x)) && Math.abs(y) <= 0x1p64;
    }

    public static double specialPower(double x, double y) {
        if (y == 0) return 1;
        if (y == 1) return x;
        if (y == 2) return x * x;
        double size = Math.abs(x);
        if (x != x || y != y || size == 1 && !Ieee.isFinite(y)) return Double.NaN;
        if (Math.rint(y) != y && hasFiniteLog(-x)) return Double.NaN;
        return signedPower(x, y, size == 1 ? 1 : size > 1 == y > 0 ? Double.POSITIVE_INFINITY : 0);
    }

    /** x^y, given |x|^y. */
    public static double signedPower(double x, double y, double size) {
        boolean odd = Math.rint(y) == y && Math.rint(y / 2) != y / 2;
        return odd && Ieee.isNegative(x) ? -size : size;
    }
}
