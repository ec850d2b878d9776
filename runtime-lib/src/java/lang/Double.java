package java.lang;

import isaforge.math.Ieee;
import isaforge.runtime.Linked;
import isaforge.runtime.Machine;
import isaforge.text.FloatParser;
import isaforge.text.FloatPrinter;
import isaforge.text.FloatText;

public final class Double extends Number implements Comparable<Double> {
    public static final double POSITIVE_INFINITY = 1.0 / 0;
    public static final double NEGATIVE_INFINITY = -1.0 / 0;
    public static final double NaN = 0.0 / 0;
    public static final double MAX_VALUE = 0x1.fffffffffffffp1023;
    public static final double MIN_NORMAL = 0x1p-1022;
    public static final double MIN_VALUE = 0x1p-1074;
    public static final int MAX_EXPONENT = 1023;
    public static final int MIN_EXPONENT = -1022;
    public static final int SIZE = 64;
    public static final int BYTES = 8;

    @SuppressWarnings("unchecked")
    public static final Class<Double> TYPE = (Class<Double>) Linked.primitives[7];

    private final double value;

    public Double(double value) {
        this.value = value;
    }

    public Double(String text) {
        value = parseDouble(text);
    }

    public static Double valueOf(String text) {
        return valueOf(parseDouble(text));
    }

    public static Double valueOf(double value) {
        return new Double(value);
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
        return (float) value;
    }

    @Override
    public double doubleValue() {
        return value;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Double that && compare(value, that.value) == 0;
    }

    @Override
    public int hashCode() {
        return hashCode(value);
    }

    @Override
    public int compareTo(Double other) {
        return compare(value, other.value);
    }

    @Override
    public String toString() {
        return toString(value);
    }

    public static double parseDouble(String text) {
        return FloatParser.parse(text, Ieee.DOUBLE);
    }

    public static String toString(double value) {
        return FloatText.of(value);
    }

    public static String toHexString(double value) {
        return FloatPrinter.hexadecimal(value, Ieee.DOUBLE);
    }

    public static int hashCode(double value) {
        return Long.hashCode(doubleToLongBits(value));
    }

    /** Values that the operators cannot order, zeros and NaN, are ordered by their bits. */
    public static int compare(double left, double right) {
        if (left < right) return -1;
        if (left > right) return 1;
        return Long.compare(doubleToLongBits(left), doubleToLongBits(right));
    }

    public static long doubleToLongBits(double value) {
        return value != value ? 0x7ff8000000000000L : Machine.doubleBits(value);
    }

    public static long doubleToRawLongBits(double value) {
        return Machine.doubleBits(value);
    }

    public static double longBitsToDouble(long bits) {
        return Machine.doubleFromBits(bits);
    }

    public boolean isNaN() {
        return isNaN(value);
    }

    public boolean isInfinite() {
        return isInfinite(value);
    }

    public static boolean isNaN(double value) {
        return value != value;
    }

    public static boolean isInfinite(double value) {
        return Math.abs(value) == POSITIVE_INFINITY;
    }

    public static boolean isFinite(double value) {
        return Ieee.isFinite(value);
    }

    public static double sum(double left, double right) {
        return left + right;
    }

    public static double max(double left, double right) {
        return Math.max(left, right);
    }

    public static double min(double left, double right) {
        return Math.min(left, right);
    }
}
