/** Every bit of StrictMath's results, and of those that Math takes from it. */
public class StrictFunctions {
    public static void main(String[] args) {
        double[] values = {0.3, -0.7, 0.99, 1.5, 2.9, -21.5, 355, 709.9, 1e7, 1e22, -1e300, 1e-10, 3e-320};
        for (double x : values) {
            double[] results = {
                StrictMath.sin(x), StrictMath.cos(x), StrictMath.tan(x), StrictMath.exp(x), StrictMath.log(x),
                StrictMath.log10(x), StrictMath.pow(x, 1.7), StrictMath.tanh(x), StrictMath.cbrt(x), Math.asin(x),
                Math.acos(x), Math.atan(x), Math.atan2(x, -3), Math.expm1(x), Math.log1p(x), StrictMath.sinh(x),
                Math.cosh(x), Math.hypot(x, 0.9),
            };
            for (double result : results) System.out.print(Long.toHexString(Double.doubleToLongBits(result)) + " ");
            System.out.println();
        }
    }
}
