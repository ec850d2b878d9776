package isaforge.text;

/** Surrogate pairs. Kept apart from Character, whose every use costs an initialisation check. */
public final class Utf16 {
    private Utf16() {}

    public static boolean isHigh(int unit) {
        return unit >> 10 == 0xd800 >> 10;
    }

    public static boolean isLow(int unit) {
        return unit >> 10 == 0xdc00 >> 10;
    }

    public static boolean isSurrogate(int unit) {
        return unit >> 11 == 0xd800 >> 11;
    }

    public static int combine(int high, int low) {
        return 0x10000 + (high - 0xd800 << 10) + low - 0xdc00;
    }

    public static char high(int codePoint) {
        return (char) (0xd800 + (codePoint - 0x10000 >> 10));
    }

    public static char low(int codePoint) {
        return (char) (0xdc00 + (codePoint & 0x3ff));
    }

    public static int width(int codePoint) {
        return codePoint >= 0x10000 ? 2 : 1;
    }

    public static int at(CharSequence text, int index) {
        char unit = text.charAt(index);
        boolean paired = isHigh(unit) && index + 1 < text.length() && isLow(text.charAt(index + 1));
        return paired ? combine(unit, text.charAt(index + 1)) : unit;
    }

    public static int before(CharSequence text, int index) {
        char unit = text.charAt(index - 1);
        boolean paired = isLow(unit) && index > 1 && isHigh(text.charAt(index - 2));
        return paired ? combine(text.charAt(index - 2), unit) : unit;
    }
}
