package isaforge.math;

public final class BothWays {
    /** For each function that tries an estimate first: its result, and that of its slow method alone. */
    public static double[][] results(double x, double y) {
        return new double[][] {
            {Ieee.squareRoot(x), Ieee.slowSquareRoot(x)},
            {Exponential.exp(x), Exponential.slowExp(x, 0)},
            {Exponential.log(x), Exponential.slowLog(x)},
            {Exponential.log10(x), Exponential.slowLog10(x)},
            {Exponential.pow(x, y), Exponential.slowPow(x, y)},
            {Trigonometry.sin(x), Trigonometry.slowSin(x)},
            {Trigonometry.cos(x), Trigonometry.slowCos(x)},
        };
    }
}
