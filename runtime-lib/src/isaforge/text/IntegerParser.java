package isaforge.text;

/** Reads integers for all the boxes. `max` is the largest value of the type, and -max - 1 the smallest. */
public final class IntegerParser {
    private IntegerParser() {}

    /** As `max`: the unsigned 64-bit range. */
    private static final long UNSIGNED = -1;

    public static long parse(String text, int radix, long max) {
        if (text == null) throw new NumberFormatException("Cannot parse null string");
        return read(text, 0, text.length(), radix, max, true);
    }

    public static long parse(CharSequence text, int begin, int end, int radix, long max) {
        if (begin < 0 || begin > end || end > text.length()) throw new IndexOutOfBoundsException();
        return read(text, begin, end, radix, max, false);
    }

    /** For bytes and shorts. */
    public static int parseNarrow(String text, int radix, int max) {
        long value = parse(text, radix, Integer.MAX_VALUE);
        if (value > max || value < -max - 1) {
            throw new NumberFormatException("Value out of range. Value:\"" + text + "\" Radix:" + radix);
        }
        return (int) value;
    }

    public static long parseUnsigned(String text, int radix, boolean wide) {
        if ("".equals(text)) throw malformed(text, radix);
        if (text != null && text.startsWith("-")) {
            throw new NumberFormatException("Illegal leading minus sign on unsigned string " + text + ".");
        }
        long value = parse(text, radix, wide ? UNSIGNED : Long.MAX_VALUE);
        if (!wide && value >> 32 != 0) throw beyondUnsigned(text, "int");
        return value;
    }

    public static long decode(String text, long max) {
        if (text.isEmpty()) throw new NumberFormatException("Zero length string");
        boolean negative = text.startsWith("-");
        int start = negative || text.startsWith("+") ? 1 : 0;
        int radix = 10;
        if (text.startsWith("0x", start) || text.startsWith("0X", start)) {
            radix = 16;
            start += 2;
        } else if (text.startsWith("#", start) || text.startsWith("0", start) && start + 1 < text.length()) {
            radix = text.charAt(start++) == '#' ? 16 : 8;
        }
        String digits = text.substring(start);
        if (digits.startsWith("-") || digits.startsWith("+")) {
            throw new NumberFormatException("Sign character in wrong position");
        }
        return parse(negative ? "-".concat(digits) : digits, radix, max);
    }

    public static int decodeNarrow(String text, int max) {
        long value = decode(text, Integer.MAX_VALUE);
        if (value > max || value < -max - 1) {
            throw new NumberFormatException("Value " + value + " out of range from input " + text);
        }
        return (int) value;
    }

    /** The JVM words its complaint differently for a whole string and for a range. */
    private static long read(CharSequence text, int begin, int end, int radix, long max, boolean whole) {
        if (radix < Character.MIN_RADIX || radix > Character.MAX_RADIX) {
            String side = radix < Character.MIN_RADIX ? " less than Character.MIN" : " greater than Character.MAX";
            throw new NumberFormatException("radix " + radix + side + "_RADIX");
        }
        if (begin == end) throw malformed("", radix);
        boolean negative = text.charAt(begin) == '-';
        int first = negative || text.charAt(begin) == '+' ? begin + 1 : begin;

        // The magnitude is unsigned, and may be one larger below zero.
        long limit = negative ? max + 1 : max;
        long lastSafe = limit >= 0 ? limit / radix : Long.divideUnsigned(limit, radix);
        long lastDigit = limit - lastSafe * radix;
        long value = 0;
        int index = first;
        for (; index < end; index++) {
            int digit = Unicode.digit(text.charAt(index));
            if (digit < 0 || digit >= radix) break;
            if (value < 0 || value > lastSafe || value == lastSafe && digit > lastDigit) {
                if (max == UNSIGNED) throw beyondUnsigned(text.toString(), "long");
                break;
            }
            value = value * radix + digit;
        }
        if (index == end && first < end) return negative ? -value : value;
        if (whole) throw malformed(text.toString(), radix);
        String range = text.subSequence(begin, end).toString();
        throw new NumberFormatException("Error at index " + (index - begin) + " in: \"" + range + "\"");
    }

    static NumberFormatException malformed(String text, int radix) {
        String suffix = radix == 10 ? "" : " under radix " + radix;
        return new NumberFormatException("For input string: \"" + text + "\"" + suffix);
    }

    private static NumberFormatException beyondUnsigned(String text, String type) {
        return new NumberFormatException("String value " + text + " exceeds range of unsigned " + type + ".");
    }
}
