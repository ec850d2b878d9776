package isaforge.text;

/** Properties of code points. ASCII is answered directly, so a table is unpacked only when other text comes. */
public final class Unicode {
    private Unicode() {}

    // The bits of UnicodeTables.Extras: properties that a general category does not already imply.
    public static final int LOWER_CASE = 1;
    public static final int UPPER_CASE = 2;
    public static final int ALPHABETIC = 4;
    public static final int IDEOGRAPHIC = 8;
    public static final int IDENTIFIER_START = 16;
    public static final int IDENTIFIER_PART = 32;
    public static final int MIRRORED = 64;

    private static boolean isAscii(int codePoint) {
        return codePoint >>> 7 == 0;
    }

    public static int type(int codePoint) {
        if (!isAscii(codePoint)) return UnicodeTables.Types.TABLE.get(codePoint);
        return codePoint < ' ' ? Character.CONTROL : UnicodeTables.ASCII_TYPES.charAt(codePoint - ' ') - '@';
    }

    /** Whether the general category is one of a set, which has a bit for each. */
    public static boolean isOfTypes(int codePoint, int types) {
        return (types >> type(codePoint) & 1) != 0;
    }

    public static boolean hasExtra(int codePoint, int property) {
        return !isAscii(codePoint) && (UnicodeTables.Extras.TABLE.get(codePoint) & property) != 0;
    }

    /** The value as a digit of radix 36, or -1. */
    public static int digit(int codePoint) {
        if (isAscii(codePoint)) return Digits.valueOf(codePoint);
        int zero = UnicodeTables.Zeros.TABLE.get(codePoint);
        return zero == 0 ? -1 : codePoint - zero;
    }

    public static int numericValue(int codePoint) {
        int digit = digit(codePoint);
        return digit >= 0 || isAscii(codePoint) ? digit : UnicodeTables.Numbers.TABLE.get(codePoint) - 1;
    }

    public static int directionality(int codePoint) {
        return UnicodeTables.Directions.TABLE.get(codePoint) - 1;
    }

    public static int toLower(int codePoint) {
        if (isAscii(codePoint)) return codePoint >= 'A' && codePoint <= 'Z' ? codePoint + 32 : codePoint;
        return codePoint + UnicodeTables.Lower.TABLE.get(codePoint);
    }

    public static int toUpper(int codePoint) {
        if (isAscii(codePoint)) return codePoint >= 'a' && codePoint <= 'z' ? codePoint - 32 : codePoint;
        return codePoint + UnicodeTables.Upper.TABLE.get(codePoint);
    }

    public static int toTitle(int codePoint) {
        return toUpper(codePoint) + (isAscii(codePoint) ? 0 : UnicodeTables.Title.TABLE.get(codePoint));
    }

    /** The upper case of a character that takes several, such as the sharp s; otherwise null. */
    static String expandedUpper(int codePoint) {
        int start = isAscii(codePoint) ? -1 : UnicodeTables.EXPANSIONS.indexOf(" " + Character.toString(codePoint));
        if (start < 0) return null;
        return UnicodeTables.EXPANSIONS.substring(start + 2, UnicodeTables.EXPANSIONS.indexOf(' ', start + 2));
    }
}
