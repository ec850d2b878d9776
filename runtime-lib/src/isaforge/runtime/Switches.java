package isaforge.runtime;

/** For pattern switches. */
public final class Switches {
    private Switches() {}

    /** Whether an integer case label matches. */
    public static boolean hasValue(Object subject, int label) {
        if (subject instanceof Character character) return character == label;
        return subject instanceof Number number && number.intValue() == label;
    }

    public static boolean hasValue(Object subject, long label) {
        return subject instanceof Long value && value == label;
    }

    public static boolean hasValue(Object subject, float label) {
        return subject instanceof Float value && Float.compare(value, label) == 0;
    }

    public static boolean hasValue(Object subject, double label) {
        return subject instanceof Double value && Double.compare(value, label) == 0;
    }

    public static boolean hasValue(Object subject, boolean label) {
        return subject instanceof Boolean value && value == label;
    }

    /** Whether a box's value loses nothing in the primitive type that has this descriptor. */
    public static boolean convertsExactly(Object box, char type) {
        if (box instanceof Boolean) return type == 'Z';
        if (box instanceof Character character) return fits(character, type);
        if (!(box instanceof Float || box instanceof Double)) return fits(((Number) box).longValue(), type);
        double value = ((Number) box).doubleValue();
        if (type == 'D') return true;
        if (type == 'F') return Double.compare((float) value, value) == 0;
        return value < 0x1p63 && Double.compare((long) value, value) == 0 && fits((long) value, type);
    }

    private static boolean fits(long value, char type) {
        return switch (type) {
            case 'B' -> (byte) value == value;
            case 'S' -> (short) value == value;
            case 'C' -> (char) value == value;
            case 'I' -> (int) value == value;
            // The largest long rounds up to 2^63, which the cast back would hide.
            case 'F' -> value != Long.MAX_VALUE && (long) (float) value == value;
            case 'D' -> value != Long.MAX_VALUE && (long) (double) value == value;
            default -> type == 'J';
        };
    }
}
