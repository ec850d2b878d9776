package isaforge.math;

/**
 * Arithmetic on pairs of doubles, a value and its small error, which together hold about 106 bits.
 *
 * A method returns one double, and allocating a pair would be slow. So a method that computes a pair takes an
 * argument `minus`, which it subtracts before its only rounding: f(0) is the value and f(f(0)) is the error.
 */
final class Extended {
    private Extended() {}

    private static final double SPLITTER = 0x1p27 + 1;

    /** The first 26 bits, so that the product of two heads is exact. */
    static double head(double value) {
        double spread = value * SPLITTER;
        return spread - (spread - value);
    }

    /** Exactly what rounding took from sum = a + b. */
    static double sumError(double a, double b, double sum) {
        double share = sum - a;
        return a - (sum - share) + (b - share);
    }

    /** Exactly what rounding took from product = a * b, away from overflow and underflow. */
    static double productError(double a, double b, double product) {
        double aHigh = head(a);
        double bHigh = head(b);
        double aLow = a - aHigh;
        double bLow = b - bHigh;
        return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
    }

    /** The error of product = a * b, where both factors have errors. */
    static double productError(double a, double aError, double b, double bError, double product) {
        return productError(a, b, product) + a * bError + aError * b;
    }

    /** The error of quotient = a / b, where both have errors. */
    static double quotientError(double a, double aError, double b, double bError, double quotient) {
        double back = quotient * b;
        return (a - back - productError(quotient, b, back) + aError - quotient * bError) / b;
    }

    static double add(double a, double aError, double b, double bError, double minus) {
        double sum = a + b;
        return sum - minus + (sumError(a, b, sum) + aError + bError);
    }

    static double divide(double a, double aError, double b, double bError) {
        double quotient = a / b;
        return quotient + quotientError(a, aError, b, bError, quotient);
    }
}
