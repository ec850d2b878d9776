/** Text of floats and doubles, and Math. Inexact functions are shown to 12 places. */
public class FloatingPoint {
    public static void main(String[] arguments) {
        for (int i = 0; i < 32; i++) {
            try {
                System.out.println(i + ": " + evaluate(i));
            } catch (Throwable thrown) {
                System.out.println(i + " throws " + thrown);
            }
        }
    }

    static Object evaluate(int which) throws Throwable {
        switch (which) {
            case 0: return Double.toString(0.1 + 0.2) + " " + Double.toString(1e7) + " " + Double.toString(9999999.5);
            case 1: return Double.toString(0.001) + " " + Double.toString(-0.00099) + " " + Double.toString(-0.0);
            case 2: return Double.toString(Double.MAX_VALUE) + " " + Double.toString(Double.MIN_VALUE);
            case 3: return Float.toString(1 / 3f) + " " + Float.toString(Float.MIN_VALUE) + " " + Float.toString(1e10f);
            case 4:
                return Double.toString(Double.NaN) + " " + Float.toString(-1 / 0f) + " " + Float.toHexString(1e-40f);
            case 5: return exact(Double.parseDouble(" 1e-320 "), Double.parseDouble("9007199254740993"));
            case 6:
                return exact(Double.parseDouble("0x1.8p1d"), Double.parseDouble("-1e999"), Double.parseDouble(".5"));
            case 7: return exact(Float.parseFloat("1.00000017881393421514957253748434595763683319091796875001"));
            case 8: return Double.parseDouble("1e");
            case 9: return Double.parseDouble("");
            case 10: return Float.parseFloat("1.2.3");
            case 11:
                return Double.compare(0.0, -0.0) + " " + Float.compare(Float.NaN, 1 / 0f) + " " + Double.hashCode(1.5);
            case 12: return Double.valueOf(Double.NaN).equals(0 / 0.0) + " " + Double.valueOf(1e30).intValue();
            case 13: return exact(Math.sqrt(2), Math.sqrt(1e-310), Math.sqrt(-0.0), Math.sqrt(-1), Math.sqrt(49));
            case 14:
                return exact(Math.floor(-0.5), Math.ceil(-0.5), Math.rint(2.5), Math.rint(-3.5), Math.floor(1e300));
            case 15: return Math.round(-2.5) + " " + Math.round(0.49999999999999994) + " " + Math.round(1e20f);
            case 16: return exact(Math.max(-0.0, 0.0), Math.min(0f, -0f), Math.max(1, Double.NaN), Math.abs(-0.0));
            case 17: return exact(Math.ulp(1.0), Math.nextUp(-0.0), Math.nextAfter(1f, 0), Math.scalb(3.0, -1075));
            case 18: return exact(Math.fma(0.1, 10, -1), Math.IEEEremainder(7, 2), Math.copySign(2, -0.0));
            case 19: return exact(remainder(1e300, 7), remainder(-5.5, 2), remainder(1, 0), remainder(1e-310, 3e-320));
            case 20:
                return exact(Math.pow(2, 10), Math.pow(-2, -3), Math.pow(-8, 0.5), Math.pow(10, 22),
                        Math.pow(-0.0, -1));
            case 21: return exact(Math.log10(1e15), Math.cbrt(-27), Math.hypot(3, 4), Math.exp(0), Math.log(0));
            case 22: return near(Math.sin(1), Math.cos(100), Math.tan(-2), Math.sin(1e22), StrictMath.sin(Math.PI));
            case 23: return near(Math.asin(0.3), Math.acos(-0.9), Math.atan(5), Math.atan2(-1, -2), Math.toDegrees(1));
            case 24: return near(Math.exp(3), Math.expm1(-0.1), Math.log(10), Math.log1p(0.5), Math.pow(1.5, 2.5));
            case 25: return near(Math.sinh(1), Math.cosh(-2), Math.tanh(0.5));
            case 26: return Math.floorDiv(-7, 2) + " " + Math.floorMod(-7L, 2) + " " + Math.multiplyHigh(-3, 1L << 62);
            case 27: return Math.addExact(Integer.MAX_VALUE, 1);
            case 28: return Math.multiplyExact(1L << 32, 1L << 31);
            case 29: return Math.absExact(Integer.MIN_VALUE);
            case 30: return Math.floorMod(1, 0);
            case 31: return Math.random() < 1 && Math.random() >= 0 && Math.random() != Math.random();
            default: throw new AssertionError(which);
        }
    }

    static String near(double... values) {
        StringBuilder text = new StringBuilder();
        for (double value : values) text.append(Math.round(value * 1e12)).append(' ');
        return text.toString();
    }

    static String exact(double... values) {
        StringBuilder text = new StringBuilder();
        for (double value : values) text.append(Double.toHexString(value)).append(' ');
        return text.toString();
    }

    static double remainder(double dividend, double divisor) {
        return dividend % divisor;
    }
}
