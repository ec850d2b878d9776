package java.lang;

import isaforge.math.Bits;
import isaforge.runtime.Linked;
import isaforge.text.Digits;
import isaforge.text.IntegerParser;

public final class Long extends Number implements Comparable<Long> {
    public static final long MIN_VALUE = 0x8000000000000000L;
    public static final long MAX_VALUE = 0x7fffffffffffffffL;
    public static final int SIZE = 64;
    public static final int BYTES = 8;

    @SuppressWarnings("unchecked")
    public static final Class<Long> TYPE = (Class<Long>) Linked.primitives[5];

    private final long value;

    private static final class Cache {
        static final Long[] BOXES = new Long[256];

        static {
            for (int i = 0; i < BOXES.length; i++) BOXES[i] = new Long(i - 128);
        }
    }

    public Long(long value) {
        this.value = value;
    }

    public Long(String text) {
        value = parseLong(text);
    }

    public static Long valueOf(String text) {
        return valueOf(parseLong(text));
    }

    public static Long valueOf(long value) {
        return value >= -128 && value < 128 ? Cache.BOXES[(int) value + 128] : new Long(value);
    }

    @Override
    public int intValue() {
        return (int) value;
    }

    @Override
    public long longValue() {
        return value;
    }

    @Override
    public float floatValue() {
        return value;
    }

    @Override
    public double doubleValue() {
        return value;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Long that && value == that.value;
    }

    @Override
    public int hashCode() {
        return hashCode(value);
    }

    @Override
    public int compareTo(Long other) {
        return compare(value, other.value);
    }

    @Override
    public String toString() {
        return toString(value);
    }

    public static long parseLong(String text) {
        return parseLong(text, 10);
    }

    public static Long valueOf(String text, int radix) {
        return valueOf(parseLong(text, radix));
    }

    public static long parseLong(String text, int radix) {
        return IntegerParser.parse(text, radix, MAX_VALUE);
    }

    public static long parseLong(CharSequence text, int begin, int end, int radix) {
        return IntegerParser.parse(text, begin, end, radix, MAX_VALUE);
    }

    public static long parseUnsignedLong(String text) {
        return parseUnsignedLong(text, 10);
    }

    public static long parseUnsignedLong(String text, int radix) {
        return IntegerParser.parseUnsigned(text, radix, true);
    }

    public static long parseUnsignedLong(CharSequence text, int begin, int end, int radix) {
        return parseUnsignedLong(text.subSequence(begin, end).toString(), radix);
    }

    public static Long decode(String text) {
        return valueOf(IntegerParser.decode(text, MAX_VALUE));
    }

    public static Long getLong(String property) {
        return getLong(property, null);
    }

    public static Long getLong(String property, long fallback) {
        return getLong(property, valueOf(fallback));
    }

    public static Long getLong(String property, Long fallback) {
        try {
            return decode(System.getProperty(property));
        } catch (IllegalArgumentException | NullPointerException missingOrMalformed) {
            return fallback;
        }
    }

    public static String toString(long value) {
        return String.valueOf(value);
    }

    public static String toString(long value, int radix) {
        return Digits.of(value, radix);
    }

    public static String toUnsignedString(long value) {
        return toUnsignedString(value, 10);
    }

    public static String toHexString(long value) {
        return Digits.ofBits(value, 4);
    }

    public static String toOctalString(long value) {
        return Digits.ofBits(value, 3);
    }

    public static String toBinaryString(long value) {
        return Digits.ofBits(value, 1);
    }

    public static int compare(long left, long right) {
        return left < right ? -1 : left == right ? 0 : 1;
    }

    public static int compareUnsigned(long left, long right) {
        return compare(left ^ MIN_VALUE, right ^ MIN_VALUE);
    }

    public static int signum(long value) {
        return compare(value, 0);
    }

    public static long remainderUnsigned(long dividend, long divisor) {
        return dividend - divideUnsigned(dividend, divisor) * divisor;
    }

    public static long highestOneBit(long value) {
        return value == 0 ? 0 : MIN_VALUE >>> numberOfLeadingZeros(value);
    }

    public static long lowestOneBit(long value) {
        return value & -value;
    }

    public static int numberOfLeadingZeros(long value) {
        return SIZE - Bits.length(value);
    }

    public static int numberOfTrailingZeros(long value) {
        return bitCount(lowestOneBit(value) - 1);
    }

    public static long rotateLeft(long value, int distance) {
        return value << distance | value >>> -distance;
    }

    public static long rotateRight(long value, int distance) {
        return rotateLeft(value, -distance);
    }

    public static long sum(long left, long right) {
        return left + right;
    }

    public static long max(long left, long right) {
        return Math.max(left, right);
    }

    public static long min(long left, long right) {
        return Math.min(left, right);
    }

    public static int hashCode(long value) {
        return (int) value ^ (int) (value >> 32);
    }

    public static String toUnsignedString(long value, int radix) {
        if (value >= 0) return Digits.of(value, radix);
        if (radix < Character.MIN_RADIX || radix > Character.MAX_RADIX) radix = 10;
        return Digits.of(divideUnsigned(value, radix), radix) + Digits.symbol((int) remainderUnsigned(value, radix));
    }

    /** Half the dividend is positive, and dividing that leaves only the quotient's last bit open. */
    public static long divideUnsigned(long dividend, long divisor) {
        long even = divisor < 0 ? 0 : (dividend >>> 1) / divisor * 2;
        return compareUnsigned(dividend - even * divisor, divisor) < 0 ? even : even + 1;
    }

    public static int bitCount(long value) {
        return Integer.bitCount((int) value) + Integer.bitCount((int) (value >> 32));
    }

    public static long reverse(long value) {
        return join(Integer.reverse((int) value), Integer.reverse((int) (value >> 32)));
    }

    public static long reverseBytes(long value) {
        return join(Integer.reverseBytes((int) value), Integer.reverseBytes((int) (value >> 32)));
    }

    private static long join(int high, int low) {
        return (long) high << 32 | low & 0xffffffffL;
    }
}
