package java.lang;

import isaforge.math.Ieee;
import isaforge.runtime.Linked;
import isaforge.runtime.Machine;
import isaforge.text.FloatParser;
import isaforge.text.FloatPrinter;
import isaforge.text.FloatText;

public final class Float extends Number implements Comparable<Float> {
    public static final float POSITIVE_INFINITY = 1.0f / 0;
    public static final float NEGATIVE_INFINITY = -1.0f / 0;
    public static final float NaN = 0.0f / 0;
    public static final float MAX_VALUE = 0x1.fffffep127f;
    public static final float MIN_NORMAL = 0x1p-126f;
    public static final float MIN_VALUE = 0x1p-149f;
    public static final int MAX_EXPONENT = 127;
    public static final int MIN_EXPONENT = -126;
    public static final int SIZE = 32;
    public static final int BYTES = 4;

    @SuppressWarnings("unchecked")
    public static final Class<Float> TYPE = (Class<Float>) Linked.primitives[6];

    private final float value;

    public Float(float value) {
        this.value = value;
    }

    public Float(String text) {
        value = parseFloat(text);
    }

    public static Float valueOf(String text) {
        return valueOf(parseFloat(text));
    }

    public static Float valueOf(float value) {
        return new Float(value);
    }

    @Override
    public int intValue() {
        return (int) value;
    }

    @Override
    public long longValue() {
        return (long) value;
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
        return other instanceof Float that && compare(value, that.value) == 0;
    }

    @Override
    public int hashCode() {
        return hashCode(value);
    }

    @Override
    public int compareTo(Float other) {
        return compare(value, other.value);
    }

    @Override
    public String toString() {
        return toString(value);
    }

    public Float(double value) {
        this.value = (float) value;
    }

    public static float parseFloat(String text) {
        return (float) FloatParser.parse(text, Ieee.FLOAT);
    }

    public static String toString(float value) {
        return FloatText.of(value);
    }

    public static String toHexString(float value) {
        return FloatPrinter.hexadecimal(value, Ieee.FLOAT);
    }

    public static int hashCode(float value) {
        return floatToIntBits(value);
    }

    /** Values that the operators cannot order, zeros and NaN, are ordered by their bits. */
    public static int compare(float left, float right) {
        if (left < right) return -1;
        if (left > right) return 1;
        return Integer.compare(floatToIntBits(left), floatToIntBits(right));
    }

    public static int floatToIntBits(float value) {
        return value != value ? 0x7fc00000 : Machine.floatBits(value);
    }

    public static int floatToRawIntBits(float value) {
        return Machine.floatBits(value);
    }

    public static float intBitsToFloat(int bits) {
        return Machine.floatFromBits(bits);
    }

    public boolean isNaN() {
        return isNaN(value);
    }

    public boolean isInfinite() {
        return isInfinite(value);
    }

    public static boolean isNaN(float value) {
        return value != value;
    }

    public static boolean isInfinite(float value) {
        return Math.abs(value) == POSITIVE_INFINITY;
    }

    public static boolean isFinite(float value) {
        return Ieee.isFinite(value);
    }

    public static float sum(float left, float right) {
        return left + right;
    }

    public static float max(float left, float right) {
        return Math.max(left, right);
    }

    public static float min(float left, float right) {
        return Math.min(left, right);
    }
}
