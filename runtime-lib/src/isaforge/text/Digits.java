package isaforge.text;

/** Integers as text. Kept apart from the boxes, whose every use costs an initialisation check. */
public final class Digits {
    private Digits() {}

    public static String of(int value) {
        char[] text = new char[11];
        int start = text.length;
        // Works on negative numbers, of which there is one more.
        int rest = value < 0 ? value : -value;
        do {
            int quotient = rest / 10;
            text[--start] = (char) ('0' + quotient * 10 - rest);
            rest = quotient;
        } while (rest != 0);
        if (value < 0) text[--start] = '-';
        return new String(text, start, text.length - start);
    }

    public static String of(long value, int radix) {
        if (radix < Character.MIN_RADIX || radix > Character.MAX_RADIX) radix = 10;
        char[] text = new char[radix < 10 ? 65 : 20];
        int start = text.length;
        long rest = value < 0 ? value : -value;
        do {
            long quotient = rest / radix;
            text[--start] = symbol((int) (quotient * radix - rest));
            rest = quotient;
        } while (rest != 0);
        if (value < 0) text[--start] = '-';
        return new String(text, start, text.length - start);
    }

    /** Unsigned, in a radix that is a power of two. */
    public static String ofBits(long value, int bitsPerDigit) {
        char[] text = new char[64 / bitsPerDigit + 1];
        int start = text.length;
        do {
            text[--start] = symbol((int) value & (1 << bitsPerDigit) - 1);
            value >>>= bitsPerDigit;
        } while (value != 0);
        return new String(text, start, text.length - start);
    }

    /** Unsigned, and padded with zeros to a width. */
    public static String ofUpperHex(int value, int width) {
        StringBuilder text = new StringBuilder();
        for (; value != 0 || text.length() < width; value >>>= 4) {
            text.insert(0, "0123456789ABCDEF".charAt(value & 15));
        }
        return text.toString();
    }

    /** An ASCII character's value as a digit of radix 36, or -1. */
    static int valueOf(int symbol) {
        if (symbol >= '0' && symbol <= '9') return symbol - '0';
        int lower = symbol | 0x20;
        return lower >= 'a' && lower <= 'z' ? lower - 'a' + 10 : -1;
    }

    public static char symbol(int digit) {
        return (char) (digit < 10 ? '0' + digit : 'a' - 10 + digit);
    }
}
