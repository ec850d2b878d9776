package java.lang;

import isaforge.math.Bits;
import isaforge.runtime.Linked;
import isaforge.text.Digits;
import isaforge.text.IntegerParser;

public final class Integer extends Number implements Comparable<Integer> {
    public static final int MIN_VALUE = 0x80000000;
    public static final int MAX_VALUE = 0x7fffffff;
    public static final int SIZE = 32;
    public static final int BYTES = 4;

    @SuppressWarnings("unchecked")
    public static final Class<Integer> TYPE = (Class<Integer>) Linked.primitives[4];

    private final int value;

    private static final class Cache {
        static final Integer[] BOXES = new Integer[256];

        static {
            for (int i = 0; i < BOXES.length; i++) BOXES[i] = new Integer(i - 128);
        }
    }

    public Integer(int value) {
        this.value = value;
    }

    public Integer(String text) {
        value = parseInt(text);
    }

    public static Integer valueOf(String text) {
        return valueOf(parseInt(text));
    }

    public static Integer valueOf(int value) {
        return value >= -128 && value < 128 ? Cache.BOXES[value + 128] : new Integer(value);
    }

    @Override
    public int intValue() {
        return value;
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
        return other instanceof Integer that && value == that.value;
    }

    @Override
    public int hashCode() {
        return value;
    }

    @Override
    public int compareTo(Integer other) {
        return value < other.value ? -1 : value == other.value ? 0 : 1;
    }

    @Override
    public String toString() {
        return toString(value);
    }

    public static int parseInt(String text) {
        // Up to nine plain digits cannot overflow. All else is left to the general parser.
        if (text == null || text.value.length == 0 || text.value.length > 9) return parseInt(text, 10);
        int number = 0;
        for (char unit : text.value) {
            if (unit < '0' || unit > '9') return parseInt(text, 10);
            number = 10 * number + unit - '0';
        }
        return number;
    }

    public static Integer valueOf(String text, int radix) {
        return valueOf(parseInt(text, radix));
    }

    public static int parseInt(String text, int radix) {
        return (int) IntegerParser.parse(text, radix, MAX_VALUE);
    }

    public static int parseInt(CharSequence text, int begin, int end, int radix) {
        return (int) IntegerParser.parse(text, begin, end, radix, MAX_VALUE);
    }

    public static int parseUnsignedInt(String text) {
        return parseUnsignedInt(text, 10);
    }

    public static int parseUnsignedInt(String text, int radix) {
        return (int) IntegerParser.parseUnsigned(text, radix, false);
    }

    public static int parseUnsignedInt(CharSequence text, int begin, int end, int radix) {
        return parseUnsignedInt(text.subSequence(begin, end).toString(), radix);
    }

    public static Integer decode(String text) {
        return valueOf((int) IntegerParser.decode(text, MAX_VALUE));
    }

    public static Integer getInteger(String property) {
        return getInteger(property, null);
    }

    public static Integer getInteger(String property, int fallback) {
        return getInteger(property, valueOf(fallback));
    }

    public static Integer getInteger(String property, Integer fallback) {
        try {
            return decode(System.getProperty(property));
        } catch (IllegalArgumentException | NullPointerException missingOrMalformed) {
            return fallback;
        }
    }

    public static String toString(int value) {
        return String.valueOf(value);
    }

    public static String toString(int value, int radix) {
        return Digits.of(value, radix);
    }

    public static String toUnsignedString(int value) {
        return toUnsignedString(value, 10);
    }

    public static String toHexString(int value) {
        return Digits.ofBits(toUnsignedLong(value), 4);
    }

    public static String toOctalString(int value) {
        return Digits.ofBits(toUnsignedLong(value), 3);
    }

    public static String toBinaryString(int value) {
        return Digits.ofBits(toUnsignedLong(value), 1);
    }

    public static int compare(int left, int right) {
        return left < right ? -1 : left == right ? 0 : 1;
    }

    public static int compareUnsigned(int left, int right) {
        return compare(left ^ MIN_VALUE, right ^ MIN_VALUE);
    }

    public static int signum(int value) {
        return compare(value, 0);
    }

    public static int remainderUnsigned(int dividend, int divisor) {
        return dividend - divideUnsigned(dividend, divisor) * divisor;
    }

    public static int highestOneBit(int value) {
        return value == 0 ? 0 : MIN_VALUE >>> numberOfLeadingZeros(value);
    }

    public static int lowestOneBit(int value) {
        return value & -value;
    }

    public static int numberOfLeadingZeros(int value) {
        return SIZE - Bits.length(toUnsignedLong(value));
    }

    public static int numberOfTrailingZeros(int value) {
        return bitCount(lowestOneBit(value) - 1);
    }

    public static int rotateLeft(int value, int distance) {
        return value << distance | value >>> -distance;
    }

    public static int rotateRight(int value, int distance) {
        return rotateLeft(value, -distance);
    }

    public static int sum(int left, int right) {
        return left + right;
    }

    public static int max(int left, int right) {
        return Math.max(left, right);
    }

    public static int min(int left, int right) {
        return Math.min(left, right);
    }

    public static int hashCode(int value) {
        return value;
    }

    public static long toUnsignedLong(int value) {
        return value & 0xffffffffL;
    }

    public static String toUnsignedString(int value, int radix) {
        return Digits.of(toUnsignedLong(value), radix);
    }

    public static int divideUnsigned(int dividend, int divisor) {
        return (int) (toUnsignedLong(dividend) / toUnsignedLong(divisor));
    }

    /** Counts within pairs of bits, then nibbles, then bytes. The product adds the bytes up. */
    public static int bitCount(int value) {
        int pairs = value - (value >>> 1 & 0x55555555);
        int nibbles = (pairs & 0x33333333) + (pairs >>> 2 & 0x33333333);
        return (nibbles + (nibbles >>> 4) & 0x0f0f0f0f) * 0x01010101 >>> 24;
    }

    public static int reverse(int value) {
        return reverseBytes(swap(swap(swap(value, 0x55555555, 1), 0x33333333, 2), 0x0f0f0f0f, 4));
    }

    public static int reverseBytes(int value) {
        return rotateLeft(swap(value, 0x00ff00ff, 8), 16);
    }

    /** Exchanges the bits of a mask with those that lie a distance above them. */
    private static int swap(int value, int mask, int distance) {
        return (value & mask) << distance | value >>> distance & mask;
    }
}
