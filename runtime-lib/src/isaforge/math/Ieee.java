package isaforge.math;

import isaforge.runtime.Machine;

/** The exactly specified operations of IEEE 754. A format is named by its precision in bits. */
public final class Ieee {
    private Ieee() {}

    public static final int FLOAT = 24;
    public static final int DOUBLE = 53;

    private static final long HIDDEN_BIT = 1L << 52;

    /** The exponent of the smallest positive value. */
    public static int minExponent(int format) {
        return format == FLOAT ? -149 : -1074;
    }

    /** A finite value's magnitude is significand(value) * 2^exponent(value). */
    public static long significand(double value) {
        long bits = Machine.doubleBits(value) & Long.MAX_VALUE;
        return bits < HIDDEN_BIT ? bits : bits & HIDDEN_BIT - 1 | HIDDEN_BIT;
    }

    public static int exponent(double value) {
        return Math.max(Math.getExponent(value), -1022) - 52;
    }

    /** The floor of the binary logarithm of a finite value's magnitude, also if it is subnormal. */
    public static int magnitude(double value) {
        int exponent = Math.getExponent(value);
        return exponent >= -1022 ? exponent : Math.getExponent(value * 0x1p64) - 64;
    }

    public static boolean isNegative(double value) {
        return Machine.doubleBits(value) < 0;
    }

    public static boolean isFinite(double value) {
        return value - value == 0;
    }

    /** For exponents of normal values. */
    static double powerOfTwo(int exponent) {
        return Machine.doubleFromBits((long) (exponent + 1023) << 52);
    }

    public static double scale(double value, int exponent) {
        exponent = Math.max(-2200, Math.min(exponent, 2200));
        // The small step comes first: a large step down from a subnormal gives zero however that was rounded.
        int steps = exponent / 1000;
        value *= powerOfTwo(exponent % 1000);
        for (; steps > 0; steps--) value *= 0x1p1000;
        for (; steps < 0; steps++) value *= 0x1p-1000;
        return value;
    }

    /** The value nearest to number * 2^exponent, ties to even. An inexact number must have bits to spare. */
    public static double round(Natural number, int exponent, int format) {
        int unit = Math.max(exponent + number.bitLength() - format, minExponent(format));
        long halves = number.scale(exponent - unit + 1, 0).toLong();
        boolean up = (halves & 1) != 0 && (number.isInexact() || (halves & 2) != 0);
        double result = scale((halves >> 1) + (up ? 1 : 0), unit);
        return format == FLOAT ? (float) result : result;
    }

    public static double fusedMultiplyAdd(double a, double b, double c, int format) {
        if (!isFinite(a) || !isFinite(b) || a == 0 || b == 0) return a * b + c;
        if (!isFinite(c)) return c;
        int productExponent = exponent(a) + exponent(b);
        int addendExponent = c == 0 ? productExponent : exponent(c);
        int common = Math.min(productExponent, addendExponent);
        Natural sum = new Natural(Bits.productHigh(significand(a), significand(b)), significand(a) * significand(b));
        Natural addend = new Natural(significand(c)).scale(addendExponent - common, 0);
        boolean negative = a < 0 != b < 0;
        negative ^= sum.scale(productExponent - common, 0).add(addend, negative != c < 0);
        if (sum.bitLength() == 0) return 0;
        double result = round(sum, common, format);
        return negative ? -result : result;
    }

    public static double squareRoot(double value) {
        double estimate = Estimates.squareRoot(value);
        return estimate == estimate ? estimate : slowSquareRoot(value);
    }

    static double slowSquareRoot(double value) {
        if (value < 0) return Double.NaN;
        if (value == 0 || !isFinite(value)) return value;
        if (value < Double.MIN_NORMAL) return slowSquareRoot(value * 0x1p108) * 0x1p-54;
        int half = Math.getExponent(value) >> 1;
        double reduced = value * powerOfTwo(-2 * half);

        // Within [1, 4) the line is off by 3% at most, and each of Newton's steps doubles the correct digits.
        double estimate = 0.3431 * reduced + 0.6863;
        for (int step = 0; step < 4; step++) estimate = 0.5 * (estimate + reduced / estimate);

        // The remainder is small, so its low 64 bits are all of it.
        long root = (long) (estimate * 0x1p52);
        long rest = ((long) (reduced * 0x1p52) << 52) - root * root;
        for (; rest > root; root++) rest -= 2 * root + 1;
        for (; rest <= -root; root--) rest += 2 * root - 1;
        return root * powerOfTwo(half - 52);
    }

    public static double remainder(double dividend, double divisor) {
        double size = Math.abs(divisor);
        // Reducing by twice the divisor keeps the quotient's parity, which decides ties.
        double rest = Math.abs(dividend) % (2 * size);
        if (rest != rest) return rest;
        if (rest > size - rest) {
            rest -= size;
            if (rest >= size - rest) rest -= size;
        }
        return isNegative(dividend) ? -rest : rest;
    }
}
