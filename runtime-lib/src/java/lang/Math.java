package java.lang;

import isaforge.math.Bits;
import isaforge.math.Exponential;
import isaforge.math.Ieee;
import isaforge.math.Trigonometry;
import isaforge.math.strict.StrictArcs;
import isaforge.math.strict.StrictExponential;
import isaforge.math.strict.StrictLogarithm;
import isaforge.math.strict.StrictPower;
import isaforge.runtime.Machine;

/** Like the JVM's, it has its own sin, cos, tan, exp, log, log10 and pow, and shares the rest with StrictMath. */
public final class Math {
    public static final double E = 2.718281828459045;
    public static final double PI = 3.141592653589793;

    private static long randomState;

    private Math() {}

    public static int abs(int value) {
        return value < 0 ? -value : value;
    }

    public static int max(int left, int right) {
        return left > right ? left : right;
    }

    public static int min(int left, int right) {
        return left < right ? left : right;
    }

    public static int absExact(int value) {
        if (value == Integer.MIN_VALUE) {
            throw new ArithmeticException("Overflow to represent absolute value of Integer.MIN_VALUE");
        }
        return abs(value);
    }

    public static int incrementExact(int value) {
        return addExact(value, 1);
    }

    public static int decrementExact(int value) {
        return addExact(value, -1);
    }

    public static int negateExact(int value) {
        return subtractExact(0, value);
    }

    public static int floorDiv(int dividend, int divisor) {
        int quotient = dividend / divisor;
        return dividend < 0 != divisor < 0 && dividend % divisor != 0 ? quotient - 1 : quotient;
    }

    public static int floorMod(int dividend, int divisor) {
        int rest = dividend % divisor;
        return rest != 0 && rest < 0 != divisor < 0 ? rest + divisor : rest;
    }

    public static long abs(long value) {
        return value < 0 ? -value : value;
    }

    public static long max(long left, long right) {
        return left > right ? left : right;
    }

    public static long min(long left, long right) {
        return left < right ? left : right;
    }

    public static long absExact(long value) {
        if (value == Long.MIN_VALUE) {
            throw new ArithmeticException("Overflow to represent absolute value of Long.MIN_VALUE");
        }
        return abs(value);
    }

    public static long incrementExact(long value) {
        return addExact(value, 1);
    }

    public static long decrementExact(long value) {
        return addExact(value, -1);
    }

    public static long negateExact(long value) {
        return subtractExact(0, value);
    }

    public static long floorDiv(long dividend, long divisor) {
        long quotient = dividend / divisor;
        return dividend < 0 != divisor < 0 && dividend % divisor != 0 ? quotient - 1 : quotient;
    }

    public static long floorMod(long dividend, long divisor) {
        long rest = dividend % divisor;
        return rest != 0 && rest < 0 != divisor < 0 ? rest + divisor : rest;
    }

    public static long floorDiv(long dividend, int divisor) {
        return floorDiv(dividend, (long) divisor);
    }

    public static int floorMod(long dividend, int divisor) {
        return (int) floorMod(dividend, (long) divisor);
    }

    public static int toIntExact(long value) {
        if (value != (int) value) throw new ArithmeticException("integer overflow");
        return (int) value;
    }

    public static int addExact(int left, int right) {
        return toIntExact((long) left + right);
    }

    public static int subtractExact(int left, int right) {
        return toIntExact((long) left - right);
    }

    public static int multiplyExact(int left, int right) {
        return toIntExact((long) left * right);
    }

    public static long addExact(long left, long right) {
        return unlessOverflow(left + right, left + right < left != right < 0);
    }

    public static long subtractExact(long left, long right) {
        return unlessOverflow(left - right, left - right > left != right < 0);
    }

    public static long multiplyExact(long left, long right) {
        return unlessOverflow(left * right, multiplyHigh(left, right) != left * right >> 63);
    }

    public static long multiplyExact(long left, int right) {
        return multiplyExact(left, (long) right);
    }

    private static long unlessOverflow(long result, boolean overflows) {
        if (overflows) throw new ArithmeticException("long overflow");
        return result;
    }

    public static long multiplyFull(int left, int right) {
        return (long) left * right;
    }

    public static long multiplyHigh(long left, long right) {
        return Bits.productHigh(left, right) - (left < 0 ? right : 0) - (right < 0 ? left : 0);
    }

    public static double abs(double value) {
        return value <= 0 ? 0 - value : value;
    }

    public static float abs(float value) {
        return value <= 0 ? 0 - value : value;
    }

    public static double max(double left, double right) {
        if (left == right) return Ieee.isNegative(left) ? right : left;
        return left > right || left != left ? left : right;
    }

    public static double min(double left, double right) {
        if (left == right) return Ieee.isNegative(left) ? left : right;
        return left < right || left != left ? left : right;
    }

    public static float max(float left, float right) {
        return (float) max((double) left, right);
    }

    public static float min(float left, float right) {
        return (float) min((double) left, right);
    }

    public static double signum(double value) {
        return value > 0 ? 1 : value < 0 ? -1 : value;
    }

    public static float signum(float value) {
        return (float) signum((double) value);
    }

    public static double copySign(double size, double sign) {
        return Machine.doubleFromBits(Machine.doubleBits(size) << 1 >>> 1 | Machine.doubleBits(sign) & Long.MIN_VALUE);
    }

    public static float copySign(float size, float sign) {
        return Machine.floatFromBits(Machine.floatBits(size) << 1 >>> 1 | Machine.floatBits(sign) & Integer.MIN_VALUE);
    }

    /** From 2^52 on, doubles are integers, so adding it rounds. */
    public static double rint(double value) {
        return abs(value) < 0x1p52 ? copySign(abs(value) + 0x1p52 - 0x1p52, value) : value;
    }

    public static double floor(double value) {
        double nearest = rint(value);
        return nearest > value ? nearest - 1 : nearest;
    }

    public static double ceil(double value) {
        return -floor(-value);
    }

    public static long round(double value) {
        double nearest = rint(value);
        return (long) (value - nearest == 0.5 ? nearest + 1 : nearest);
    }

    public static int round(float value) {
        return (int) floor(value + 0.5);
    }

    public static int getExponent(double value) {
        return ((int) (Machine.doubleBits(value) >> 52) & 0x7ff) - Double.MAX_EXPONENT;
    }

    public static int getExponent(float value) {
        return (Machine.floatBits(value) >> 23 & 0xff) - Float.MAX_EXPONENT;
    }

    public static double ulp(double value) {
        return Ieee.isFinite(value) ? scalb(1.0, Ieee.exponent(value)) : abs(value);
    }

    public static float ulp(float value) {
        return Ieee.isFinite(value) ? scalb(1f, max(getExponent(value), Float.MIN_EXPONENT) - 23) : abs(value);
    }

    public static double scalb(double value, int exponent) {
        return Ieee.scale(value, exponent);
    }

    public static float scalb(float value, int exponent) {
        return (float) Ieee.scale(value, exponent);
    }

    public static double nextUp(double value) {
        if (!(value < Double.POSITIVE_INFINITY)) return value;
        if (value == 0) return Double.MIN_VALUE;
        return Machine.doubleFromBits(Machine.doubleBits(value) + (value > 0 ? 1 : -1));
    }

    public static double nextDown(double value) {
        return -nextUp(-value);
    }

    public static double nextAfter(double start, double direction) {
        if (start == direction) return direction;
        return start < direction ? nextUp(start) : start > direction ? nextDown(start) : Double.NaN;
    }

    public static double fma(double left, double right, double addend) {
        return Ieee.fusedMultiplyAdd(left, right, addend, Ieee.DOUBLE);
    }

    public static float nextUp(float value) {
        if (!(value < Float.POSITIVE_INFINITY)) return value;
        if (value == 0) return Float.MIN_VALUE;
        return Machine.floatFromBits(Machine.floatBits(value) + (value > 0 ? 1 : -1));
    }

    public static float nextDown(float value) {
        return -nextUp(-value);
    }

    public static float nextAfter(float start, double direction) {
        if (start == direction) return (float) direction;
        return start < direction ? nextUp(start) : start > direction ? nextDown(start) : Float.NaN;
    }

    public static float fma(float left, float right, float addend) {
        return (float) Ieee.fusedMultiplyAdd(left, right, addend, Ieee.FLOAT);
    }

    public static double sqrt(double value) {
        return Ieee.squareRoot(value);
    }

    public static double IEEEremainder(double dividend, double divisor) {
        return Ieee.remainder(dividend, divisor);
    }

    public static double toRadians(double degrees) {
        return degrees * (PI / 180);
    }

    public static double toDegrees(double radians) {
        return radians * (180 / PI);
    }

    public static double sin(double value) {
        return Trigonometry.sin(value);
    }

    public static double cos(double value) {
        return Trigonometry.cos(value);
    }

    public static double tan(double value) {
        return Trigonometry.tan(value);
    }

    public static double asin(double value) {
        return StrictArcs.asin(value);
    }

    public static double acos(double value) {
        return StrictArcs.acos(value);
    }

    public static double atan(double value) {
        return StrictArcs.atan(value);
    }

    public static double atan2(double y, double x) {
        return StrictArcs.atan2(y, x);
    }

    public static double exp(double value) {
        return Exponential.exp(value);
    }

    public static double expm1(double value) {
        return StrictExponential.expm1(value);
    }

    public static double log(double value) {
        return Exponential.log(value);
    }

    public static double log10(double value) {
        return Exponential.log10(value);
    }

    public static double log1p(double value) {
        return StrictLogarithm.log1p(value);
    }

    public static double sinh(double value) {
        return StrictExponential.sinh(value);
    }

    public static double cosh(double value) {
        return StrictExponential.cosh(value);
    }

    public static double tanh(double value) {
        return StrictExponential.tanh(value);
    }

    public static double cbrt(double value) {
        return StrictPower.cbrt(value);
    }

    public static double pow(double base, double exponent) {
        return Exponential.pow(base, exponent);
    }

    public static double hypot(double x, double y) {
        return StrictPower.hypot(x, y);
    }

    /** A xorshift generator, seeded from the clock. */
    public static synchronized double random() {
        long state = randomState != 0 ? randomState : System.nanoTime() * 0x9e3779b97f4a7c15L | 1;
        state ^= state << 13;
        state ^= state >>> 7;
        randomState = state ^ state << 17;
        return (randomState * 0x9e3779b97f4a7c15L >>> 11) * 0x1p-53;
    }
}
