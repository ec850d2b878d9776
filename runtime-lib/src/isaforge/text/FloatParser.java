package isaforge.text;

import isaforge.math.Ieee;
import isaforge.math.Natural;

/** Reads the syntax of Double.valueOf, exactly, and rounds once. */
public final class FloatParser {
    /** No halfway point between two doubles has more digits. Of later ones, all that matters is that they exist. */
    private static final int MAX_DIGITS = 770;
    private static final long MAX_EXPONENT = 1L << 40;

    private final String text;
    private int position;

    private final Natural digits = new Natural(0);
    private int digitCount;
    /** The value is digits * radix^shift, before its exponent part. */
    private long shift;

    private FloatParser(String text) {
        this.text = text;
    }

    public static double parse(String text, int format) {
        FloatParser parser = new FloatParser(text.trim());
        if (parser.text.isEmpty()) throw new NumberFormatException("empty String");
        boolean negative = parser.readSign();
        double size = parser.readMagnitude(format);
        return negative ? -size : size;
    }

    private double readMagnitude(int format) {
        String rest = text.substring(position);
        if (rest.equals("NaN")) return Double.NaN;
        if (rest.equals("Infinity")) return Double.POSITIVE_INFINITY;
        boolean hexadecimal = rest.startsWith("0x") || rest.startsWith("0X");
        if (hexadecimal) position += 2;
        readDigits(hexadecimal ? 16 : 10);
        boolean hasExponent = accept(hexadecimal ? "pP" : "eE");
        long exponent = hasExponent ? readExponent() : 0;
        accept("fFdD");
        if (position < text.length() || hexadecimal && !hasExponent) throw malformed();

        if (digitCount == 0) return 0;
        if (hexadecimal) return Ieee.round(digits, clamp(exponent + 4 * shift, 5000), format);
        int tens = clamp(exponent + shift + digitCount, 400) - digitCount;
        // Keeps at least 64 bits. The factor is log2(10) * 2^16.
        int twos = 68 - digits.bitLength() - (tens * 217706 >> 16);
        return Ieee.round(digits.scale(twos, tens), -twos, format);
    }

    private void readDigits(int radix) {
        boolean afterPoint = false;
        boolean any = false;
        for (; position < text.length(); position++) {
            if (text.charAt(position) == '.') {
                if (afterPoint) throw radix == 10 ? new NumberFormatException("multiple points") : malformed();
                afterPoint = true;
                continue;
            }
            int digit = Digits.valueOf(text.charAt(position));
            if (digit < 0 || digit >= radix) break;
            any = true;
            if (afterPoint) shift--;
            if (digitCount == MAX_DIGITS) {
                shift++;
                if (digit != 0) digits.markInexact();
            } else if (digit != 0 || digitCount > 0) {
                digits.multiplyAdd(radix, digit);
                digitCount++;
            }
        }
        if (!any) throw malformed();
    }

    private long readExponent() {
        boolean negative = readSign();
        int start = position;
        long value = 0;
        while (accept("0123456789")) value = Math.min(value * 10 + text.charAt(position - 1) - '0', MAX_EXPONENT);
        if (position == start) throw malformed();
        return negative ? -value : value;
    }

    private boolean readSign() {
        return !accept("+") && accept("-");
    }

    private boolean accept(String choices) {
        if (position == text.length() || choices.indexOf(text.charAt(position)) < 0) return false;
        position++;
        return true;
    }

    private static int clamp(long value, int limit) {
        return (int) Math.max(-limit, Math.min(value, limit));
    }

    private NumberFormatException malformed() {
        return IntegerParser.malformed(text, 10);
    }
}
