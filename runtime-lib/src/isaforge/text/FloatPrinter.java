package isaforge.text;

import isaforge.math.Bits;
import isaforge.math.Ieee;
import isaforge.math.Natural;

/**
 * The shortest decimal that reads back as a given value, as Double.toString specifies since Java 19.
 *
 * The value, and the ends of the interval that rounds to it, are scaled exactly to integers of 17 or 18 digits.
 * Then digits are dropped for as long as the interval still holds a number without them.
 */
public final class FloatPrinter {
    private FloatPrinter() {}

    public static String decimal(double value, int format) {
        if (value != value) return "NaN";
        if (Ieee.isNegative(value)) return "-".concat(decimal(-value, format));
        if (value == Double.POSITIVE_INFINITY) return "Infinity";
        if (value == 0) return "0.0";
        if (value < 1e7 && value == (int) value) return Digits.of((int) value).concat(".0");

        int twos = unitOf(value, format);
        long significand = Ieee.significand(value) >> twos - Ieee.exponent(value);
        // The factor is log10(2) * 2^22.
        int tens = ((twos + Bits.length(significand) - 1) * 1262611 >> 22) - 16;

        // Below a power of two the gap is half as wide. An even significand wins ties, so it owns the ends.
        boolean narrow = significand == 1L << format - 1 && twos > Ieee.minExponent(format);
        boolean ownsEnds = (significand & 1) == 0;
        Natural low = new Natural(4 * significand - (narrow ? 1 : 2)).scale(twos - 2, -tens);
        Natural high = new Natural(4 * significand + 2).scale(twos - 2, -tens);
        Natural doubled = new Natural(significand).scale(twos + 1, -tens);
        long min = low.toLong() + (low.isInexact() || !ownsEnds ? 1 : 0);
        long max = high.toLong() - (high.isInexact() || ownsEnds ? 0 : 1);
        long scaled = doubled.toLong() / 2;

        // Two digits are always printed, so they may as well be the closest two.
        long unit = 1;
        for (; scaled / unit >= 100 && max - max % (10 * unit) >= min; unit *= 10) tens++;
        long digits = scaled / unit;
        long excess = doubled.toLong() - (2 * digits + 1) * unit;
        boolean nearerAbove = excess > 0 || excess == 0 && (doubled.isInexact() || (digits & 1) != 0);
        if (digits * unit < min || nearerAbove && (digits + 1) * unit <= max) digits++;
        for (; digits % 10 == 0; digits /= 10) tens++;
        return layOut(Digits.of(digits, 10), tens);
    }

    /** The exponent of a value's last bit in a format. */
    private static int unitOf(double value, int format) {
        return Math.max(Ieee.exponent(value) + Ieee.DOUBLE - format, Ieee.minExponent(format));
    }

    private static String layOut(String digits, int tens) {
        int exponent = tens + digits.length() - 1;
        if (exponent < -3 || exponent >= 7) {
            return digits.charAt(0) + "." + (digits.length() == 1 ? "0" : digits.substring(1)) + "E" + exponent;
        }
        if (exponent < 0) return "0.00".substring(0, 1 - exponent).concat(digits);
        return digits.substring(0, exponent + 1) + "." + digits.substring(exponent + 1);
    }

    public static String hexadecimal(double value, int format) {
        if (!Ieee.isFinite(value)) return decimal(value, format);
        if (Ieee.isNegative(value)) return "-".concat(hexadecimal(-value, format));
        if (value == 0) return "0x0.0p0";
        int twos = unitOf(value, format);
        long significand = Ieee.significand(value) >> twos - Ieee.exponent(value) << Ieee.DOUBLE - format;
        // An extra bit on top keeps a subnormal's leading zeros.
        String digits = Digits.ofBits(significand | 1L << 56, 4);
        int end = digits.length();
        while (end > 3 && digits.charAt(end - 1) == '0') end--;
        return "0x" + digits.charAt(1) + "." + digits.substring(2, end) + "p" + (twos + format - 1);
    }
}
