package java.lang;

import isaforge.runtime.Linked;
import isaforge.text.Digits;
import isaforge.text.IntegerParser;

public final class Byte extends Number implements Comparable<Byte> {
    public static final byte MIN_VALUE = -128;
    public static final byte MAX_VALUE = 127;
    public static final int SIZE = 8;
    public static final int BYTES = 1;

    @SuppressWarnings("unchecked")
    public static final Class<Byte> TYPE = (Class<Byte>) Linked.primitives[1];

    private final byte value;

    private static final class Cache {
        static final Byte[] BOXES = new Byte[256];

        static {
            for (int i = 0; i < BOXES.length; i++) BOXES[i] = new Byte((byte) (i - 128));
        }
    }

    public Byte(byte value) {
        this.value = value;
    }

    public Byte(String text) {
        value = parseByte(text);
    }

    public static Byte valueOf(String text) {
        return valueOf(parseByte(text));
    }

    public static Byte valueOf(byte value) {
        return Cache.BOXES[value + 128];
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
    public byte byteValue() {
        return value;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Byte that && value == that.value;
    }

    @Override
    public int hashCode() {
        return hashCode(value);
    }

    @Override
    public int compareTo(Byte other) {
        return compare(value, other.value);
    }

    @Override
    public String toString() {
        return toString(value);
    }

    public static byte parseByte(String text) {
        return parseByte(text, 10);
    }

    public static Byte valueOf(String text, int radix) {
        return valueOf(parseByte(text, radix));
    }

    public static byte parseByte(String text, int radix) {
        return (byte) IntegerParser.parseNarrow(text, radix, MAX_VALUE);
    }

    public static Byte decode(String text) {
        return valueOf((byte) IntegerParser.decodeNarrow(text, MAX_VALUE));
    }

    public static String toString(byte value) {
        return Digits.of(value);
    }

    public static int hashCode(byte value) {
        return value;
    }

    public static int compare(byte left, byte right) {
        return left - right;
    }

    public static int compareUnsigned(byte left, byte right) {
        return toUnsignedInt(left) - toUnsignedInt(right);
    }

    public static int toUnsignedInt(byte value) {
        return value & 0xff;
    }

    public static long toUnsignedLong(byte value) {
        return toUnsignedInt(value);
    }
}
