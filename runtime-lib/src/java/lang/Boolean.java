package java.lang;

import isaforge.reflect.SystemProperties;
import isaforge.runtime.Linked;
import java.io.Serializable;

public final class Boolean implements Serializable, Comparable<Boolean> {
    public static final Boolean TRUE = new Boolean(true);
    public static final Boolean FALSE = new Boolean(false);

    @SuppressWarnings("unchecked")
    public static final Class<Boolean> TYPE = (Class<Boolean>) Linked.primitives[0];

    private final boolean value;

    public Boolean(boolean value) {
        this.value = value;
    }

    public Boolean(String text) {
        value = parseBoolean(text);
    }

    public static Boolean valueOf(String text) {
        return valueOf(parseBoolean(text));
    }

    public static Boolean valueOf(boolean value) {
        return value ? TRUE : FALSE;
    }

    public boolean booleanValue() {
        return value;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Boolean that && value == that.value;
    }

    @Override
    public int hashCode() {
        return hashCode(value);
    }

    @Override
    public int compareTo(Boolean other) {
        return compare(value, other.value);
    }

    @Override
    public String toString() {
        return toString(value);
    }

    public static boolean parseBoolean(String text) {
        if (text == null || text.length() != 4) return false;
        // Folding ASCII by hand keeps the Unicode tables out of the image.
        for (int i = 0; i < 4; i++) {
            if ((text.charAt(i) | 0x20) != "true".charAt(i)) return false;
        }
        return true;
    }

    public static boolean getBoolean(String property) {
        return property != null && !property.isEmpty() && parseBoolean(System.getProperty(property));
    }

    /** For a constant key that has no default. The linker chooses this overload. */
    private static boolean getBoolean(CharSequence property) {
        String value = SystemProperties.Changes.ifSet(property.toString());
        return value != null && parseBoolean(value);
    }

    public static String toString(boolean value) {
        return String.valueOf(value);
    }

    public static int hashCode(boolean value) {
        return value ? 1231 : 1237;
    }

    public static int compare(boolean left, boolean right) {
        return (left ? 1 : 0) - (right ? 1 : 0);
    }

    public static boolean logicalAnd(boolean left, boolean right) {
        return left & right;
    }

    public static boolean logicalOr(boolean left, boolean right) {
        return left | right;
    }

    public static boolean logicalXor(boolean left, boolean right) {
        return left ^ right;
    }
}
