package isaforge.math;

import static isaforge.math.Extended.add;
import static isaforge.math.Extended.productError;
import static isaforge.math.Extended.quotientError;
import static isaforge.math.Extended.sumError;

/**
 * The two Taylor series behind Exponential and Trigonometry. Horner's rule takes the small terms in
 * plain doubles, and the few largest in pairs (see Extended), so a result is off by little more than its rounding.
 */
final class Series {
    private Series() {}

    /** e^x, for |x| up to 0.35. */
    static double exponential(double x, double xError) {
        return factorial(x, xError, 1, 2, x, xError, 1, 0);
    }

    /** The sine or cosine, for |x| up to pi / 4. */
    static double circular(boolean sine, double x, double xError, double minus) {
        double square = x * x;
        double squareError = productError(x, xError, x, xError, square);
        return factorial(-square, -squareError, 2, sine ? 3 : 2, sine ? x : 1, sine ? xError : 0, 0, minus);
    }

    /** base + lead * (1 + z / d(first) * (1 + z / d(first + step) * ...)), where d(n) is n! / (n - step)!. */
    private static double factorial(
            double z, double zError, int step, int first,
            double lead, double leadError, double base, double minus) {
        double sum = 1;
        double error = 0;
        for (int n = first + (step == 1 ? 14 : 18); n >= first; n -= step) {
            double divisor = step == 1 ? n : n * (n - 1);
            double product = z * sum;
            double term = product / divisor;
            if (n <= first + step) {
                error = quotientError(product, productError(z, zError, sum, error, product), divisor, 0, term)
                        + sumError(1, term, 1 + term);
            }
            sum = 1 + term;
        }
        double product = lead * sum;
        return add(base, 0, product, productError(lead, leadError, sum, error, product), minus);
    }

    /** base + atanh x, for |x| up to 0.18. */
    static double atanh(double x, double xError, double base, double baseError, double minus) {
        double z = x * x;
        double zError = productError(x, xError, x, xError, x * x);
        double sum = 0;
        double error = 0;
        for (int n = 27; n > 0; n -= 2) {
            double coefficient = 1.0 / n;
            double product = z * sum;
            if (n <= 5) {
                error = productError(z, zError, sum, error, product)
                        + quotientError(1, 0, n, 0, coefficient)
                        + sumError(coefficient, product, coefficient + product);
            }
            sum = coefficient + product;
        }
        double product = x * sum;
        return add(base, baseError, product, productError(x, xError, sum, error, product), minus);
    }
}
