package isaforge.text;

/** Case conversion of whole strings, in a language that may be null for English. */
public final class Casing {
    private Casing() {}

    private static final char DOTTED_CAPITAL_I = 0x130;
    private static final char DOTLESS_I = 0x131;
    private static final char DOT_ABOVE = 0x307;
    private static final char CAPITAL_SIGMA = 0x3a3;
    private static final char FINAL_SIGMA = 0x3c2;

    /** Whether i and the dotless i are two letters. */
    private static boolean hasDotlessI(String language, String text) {
        if (language == null) return false;
        // Lithuanian has rules of its own for an i with accents.
        for (int i = 0; language.equals("lt") && i < text.length(); i++) {
            char unit = text.charAt(i);
            if (unit >= 0x300 && unit <= 0x36f || "\u00cc\u00cd\u0128".indexOf(unit) >= 0) {
                throw Locales.lacks("case rules for accents", language);
            }
        }
        return language.equals("tr") || language.equals("az");
    }

    public static String toLower(String text, String language) {
        if (hasDotlessI(language, text)) {
            text = text.replace("I" + DOT_ABOVE, "i").replace('I', DOTLESS_I).replace(DOTTED_CAPITAL_I, 'i');
        }
        StringBuilder result = new StringBuilder(text.length());
        for (int i = 0, codePoint; i < text.length(); i += Utf16.width(codePoint)) {
            codePoint = text.codePointAt(i);
            if (codePoint == DOTTED_CAPITAL_I) result.append("i\u0307");
            else if (codePoint == CAPITAL_SIGMA && endsWord(text, i)) result.append(FINAL_SIGMA);
            else result.appendCodePoint(Unicode.toLower(codePoint));
        }
        return unlessSame(result.toString(), text);
    }

    public static String toUpper(String text, String language) {
        if (hasDotlessI(language, text)) text = text.replace('i', DOTTED_CAPITAL_I);
        StringBuilder result = new StringBuilder(text.length());
        for (int i = 0, codePoint; i < text.length(); i += Utf16.width(codePoint)) {
            codePoint = text.codePointAt(i);
            String expanded = Unicode.expandedUpper(codePoint);
            if (expanded != null) result.append(expanded);
            else result.appendCodePoint(Unicode.toUpper(codePoint));
        }
        return unlessSame(result.toString(), text);
    }

    private static String unlessSame(String result, String original) {
        return result.equals(original) ? original : result;
    }

    private static boolean endsWord(String text, int index) {
        return hasCasedNeighbour(text, index, -1) && !hasCasedNeighbour(text, index, 1);
    }

    /** Looks past combining accents. */
    private static boolean hasCasedNeighbour(String text, int index, int direction) {
        for (index += direction; index >= 0 && index < text.length(); index += direction) {
            char unit = text.charAt(index);
            if (unit < 0x300 || unit > 0x36f) return Unicode.toLower(unit) != Unicode.toUpper(unit);
        }
        return false;
    }

    public static int compareFolded(String left, String right) {
        int shared = Math.min(left.length(), right.length());
        for (int i = 0, codePoint; i < shared; i += Utf16.width(codePoint)) {
            codePoint = left.codePointAt(i);
            int other = right.codePointAt(i);
            int difference = codePoint == other ? 0 : fold(codePoint) - fold(other);
            if (difference != 0) return difference;
        }
        return left.length() - right.length();
    }

    private static int fold(int codePoint) {
        return Unicode.toLower(Unicode.toUpper(codePoint));
    }
}
