package java.lang;

import isaforge.runtime.Linked;
import isaforge.text.Digits;
import isaforge.text.Unicode;
import isaforge.text.Utf16;
import java.io.Serializable;

public final class Character implements Serializable, Comparable<Character> {
    public static final char MIN_VALUE = 0;
    public static final char MAX_VALUE = 0xffff;
    public static final int SIZE = 16;
    public static final int BYTES = 2;
    public static final int MIN_RADIX = 2;
    public static final int MAX_RADIX = 36;

    public static final char MIN_HIGH_SURROGATE = 0xd800;
    public static final char MAX_HIGH_SURROGATE = 0xdbff;
    public static final char MIN_LOW_SURROGATE = 0xdc00;
    public static final char MAX_LOW_SURROGATE = 0xdfff;
    public static final char MIN_SURROGATE = MIN_HIGH_SURROGATE;
    public static final char MAX_SURROGATE = MAX_LOW_SURROGATE;
    public static final int MIN_CODE_POINT = 0;
    public static final int MIN_SUPPLEMENTARY_CODE_POINT = 0x10000;
    public static final int MAX_CODE_POINT = 0x10ffff;

    public static final byte UNASSIGNED = 0;
    public static final byte UPPERCASE_LETTER = 1;
    public static final byte LOWERCASE_LETTER = 2;
    public static final byte TITLECASE_LETTER = 3;
    public static final byte MODIFIER_LETTER = 4;
    public static final byte OTHER_LETTER = 5;
    public static final byte NON_SPACING_MARK = 6;
    public static final byte ENCLOSING_MARK = 7;
    public static final byte COMBINING_SPACING_MARK = 8;
    public static final byte DECIMAL_DIGIT_NUMBER = 9;
    public static final byte LETTER_NUMBER = 10;
    public static final byte OTHER_NUMBER = 11;
    public static final byte SPACE_SEPARATOR = 12;
    public static final byte LINE_SEPARATOR = 13;
    public static final byte PARAGRAPH_SEPARATOR = 14;
    public static final byte CONTROL = 15;
    public static final byte FORMAT = 16;
    public static final byte PRIVATE_USE = 18;
    public static final byte SURROGATE = 19;
    public static final byte DASH_PUNCTUATION = 20;
    public static final byte START_PUNCTUATION = 21;
    public static final byte END_PUNCTUATION = 22;
    public static final byte CONNECTOR_PUNCTUATION = 23;
    public static final byte OTHER_PUNCTUATION = 24;
    public static final byte MATH_SYMBOL = 25;
    public static final byte CURRENCY_SYMBOL = 26;
    public static final byte MODIFIER_SYMBOL = 27;
    public static final byte OTHER_SYMBOL = 28;
    public static final byte INITIAL_QUOTE_PUNCTUATION = 29;
    public static final byte FINAL_QUOTE_PUNCTUATION = 30;
    public static final byte DIRECTIONALITY_UNDEFINED = -1;
    public static final byte DIRECTIONALITY_LEFT_TO_RIGHT = 0;
    public static final byte DIRECTIONALITY_RIGHT_TO_LEFT = 1;
    public static final byte DIRECTIONALITY_RIGHT_TO_LEFT_ARABIC = 2;
    public static final byte DIRECTIONALITY_EUROPEAN_NUMBER = 3;
    public static final byte DIRECTIONALITY_EUROPEAN_NUMBER_SEPARATOR = 4;
    public static final byte DIRECTIONALITY_EUROPEAN_NUMBER_TERMINATOR = 5;
    public static final byte DIRECTIONALITY_ARABIC_NUMBER = 6;
    public static final byte DIRECTIONALITY_COMMON_NUMBER_SEPARATOR = 7;
    public static final byte DIRECTIONALITY_NONSPACING_MARK = 8;
    public static final byte DIRECTIONALITY_BOUNDARY_NEUTRAL = 9;
    public static final byte DIRECTIONALITY_PARAGRAPH_SEPARATOR = 10;
    public static final byte DIRECTIONALITY_SEGMENT_SEPARATOR = 11;
    public static final byte DIRECTIONALITY_WHITESPACE = 12;
    public static final byte DIRECTIONALITY_OTHER_NEUTRALS = 13;
    public static final byte DIRECTIONALITY_LEFT_TO_RIGHT_EMBEDDING = 14;
    public static final byte DIRECTIONALITY_LEFT_TO_RIGHT_OVERRIDE = 15;
    public static final byte DIRECTIONALITY_RIGHT_TO_LEFT_EMBEDDING = 16;
    public static final byte DIRECTIONALITY_RIGHT_TO_LEFT_OVERRIDE = 17;
    public static final byte DIRECTIONALITY_POP_DIRECTIONAL_FORMAT = 18;
    public static final byte DIRECTIONALITY_LEFT_TO_RIGHT_ISOLATE = 19;
    public static final byte DIRECTIONALITY_RIGHT_TO_LEFT_ISOLATE = 20;
    public static final byte DIRECTIONALITY_FIRST_STRONG_ISOLATE = 21;
    public static final byte DIRECTIONALITY_POP_DIRECTIONAL_ISOLATE = 22;

    // Sets of general categories.
    private static final int LETTERS =
            1 << UPPERCASE_LETTER | 1 << LOWERCASE_LETTER | 1 << TITLECASE_LETTER | 1 << MODIFIER_LETTER
                    | 1 << OTHER_LETTER;
    private static final int NAME_STARTS = LETTERS | 1 << LETTER_NUMBER;
    private static final int NAME_PARTS =
            NAME_STARTS | 1 << DECIMAL_DIGIT_NUMBER | 1 << CONNECTOR_PUNCTUATION | 1 << NON_SPACING_MARK
                    | 1 << COMBINING_SPACING_MARK;

    @SuppressWarnings("unchecked")
    public static final Class<Character> TYPE = (Class<Character>) Linked.primitives[2];

    private final char value;

    private static final class Cache {
        static final Character[] BOXES = new Character[128];

        static {
            for (int i = 0; i < BOXES.length; i++) BOXES[i] = new Character((char) i);
        }
    }

    public Character(char value) {
        this.value = value;
    }

    public static Character valueOf(char value) {
        return value < 128 ? Cache.BOXES[value] : new Character(value);
    }

    public char charValue() {
        return value;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Character that && value == that.value;
    }

    @Override
    public int hashCode() {
        return hashCode(value);
    }

    @Override
    public int compareTo(Character other) {
        return compare(value, other.value);
    }

    @Override
    public String toString() {
        return toString(value);
    }

    public static String toString(char unit) {
        return String.valueOf(unit);
    }

    public static String toString(int codePoint) {
        return new String(toChars(codePoint));
    }

    public static int hashCode(char unit) {
        return unit;
    }

    public static int compare(char left, char right) {
        return left - right;
    }

    public static char reverseBytes(char unit) {
        return (char) (unit << 8 | unit >> 8);
    }

    public static boolean isDefined(char unit) {
        return isDefined((int) unit);
    }

    public static boolean isDefined(int codePoint) {
        return Unicode.type(codePoint) != UNASSIGNED;
    }

    public static boolean isLetter(char unit) {
        return isLetter((int) unit);
    }

    public static boolean isLetter(int codePoint) {
        return Unicode.isOfTypes(codePoint, LETTERS);
    }

    public static boolean isDigit(char unit) {
        return isDigit((int) unit);
    }

    public static boolean isDigit(int codePoint) {
        return digit(codePoint, 10) >= 0;
    }

    public static boolean isLetterOrDigit(char unit) {
        return isLetterOrDigit((int) unit);
    }

    public static boolean isLetterOrDigit(int codePoint) {
        return Unicode.isOfTypes(codePoint, LETTERS | 1 << DECIMAL_DIGIT_NUMBER);
    }

    public static boolean isLowerCase(char unit) {
        return isLowerCase((int) unit);
    }

    public static boolean isLowerCase(int codePoint) {
        return getType(codePoint) == LOWERCASE_LETTER || Unicode.hasExtra(codePoint, Unicode.LOWER_CASE);
    }

    public static boolean isUpperCase(char unit) {
        return isUpperCase((int) unit);
    }

    public static boolean isUpperCase(int codePoint) {
        return getType(codePoint) == UPPERCASE_LETTER || Unicode.hasExtra(codePoint, Unicode.UPPER_CASE);
    }

    public static boolean isTitleCase(char unit) {
        return isTitleCase((int) unit);
    }

    public static boolean isTitleCase(int codePoint) {
        return getType(codePoint) == TITLECASE_LETTER;
    }

    public static boolean isSpaceChar(char unit) {
        return isSpaceChar((int) unit);
    }

    public static boolean isSpaceChar(int codePoint) {
        return Unicode.isOfTypes(codePoint, 1 << SPACE_SEPARATOR | 1 << LINE_SEPARATOR | 1 << PARAGRAPH_SEPARATOR);
    }

    public static boolean isWhitespace(char unit) {
        return isWhitespace((int) unit);
    }

    /** The separators, but for no-break spaces, are few enough to need no table. */
    public static boolean isWhitespace(int codePoint) {
        if (codePoint <= ' ') return codePoint >= 0x1c || codePoint >= '\t' && codePoint <= '\r';
        if (codePoint >= 0x2000 && codePoint <= 0x200a) return codePoint != 0x2007;
        return codePoint >= 0x1680 && "\u1680\u2028\u2029\u205f\u3000".indexOf(codePoint) >= 0;
    }

    public static boolean isISOControl(char unit) {
        return isISOControl((int) unit);
    }

    public static boolean isISOControl(int codePoint) {
        return codePoint >= 0 && codePoint < 0x20 || codePoint >= 0x7f && codePoint < 0xa0;
    }

    public static boolean isMirrored(char unit) {
        return isMirrored((int) unit);
    }

    public static boolean isMirrored(int codePoint) {
        return "()<>[]{}".indexOf(codePoint) >= 0 || Unicode.hasExtra(codePoint, Unicode.MIRRORED);
    }

    public static boolean isIdentifierIgnorable(char unit) {
        return isIdentifierIgnorable((int) unit);
    }

    public static boolean isIdentifierIgnorable(int codePoint) {
        return isISOControl(codePoint) ? !isWhitespace(codePoint) : getType(codePoint) == FORMAT;
    }

    public static boolean isJavaIdentifierStart(char unit) {
        return isJavaIdentifierStart((int) unit);
    }

    public static boolean isJavaIdentifierStart(int codePoint) {
        return Unicode.isOfTypes(codePoint, NAME_STARTS | 1 << CURRENCY_SYMBOL | 1 << CONNECTOR_PUNCTUATION);
    }

    public static boolean isJavaIdentifierPart(char unit) {
        return isJavaIdentifierPart((int) unit);
    }

    public static boolean isJavaIdentifierPart(int codePoint) {
        return isNamePart(codePoint) || getType(codePoint) == CURRENCY_SYMBOL;
    }

    public static boolean isUnicodeIdentifierStart(char unit) {
        return isUnicodeIdentifierStart((int) unit);
    }

    public static boolean isUnicodeIdentifierStart(int codePoint) {
        return Unicode.isOfTypes(codePoint, NAME_STARTS) != Unicode.hasExtra(codePoint, Unicode.IDENTIFIER_START);
    }

    public static boolean isUnicodeIdentifierPart(char unit) {
        return isUnicodeIdentifierPart((int) unit);
    }

    public static boolean isUnicodeIdentifierPart(int codePoint) {
        return isNamePart(codePoint) != Unicode.hasExtra(codePoint, Unicode.IDENTIFIER_PART);
    }

    public static int getType(char unit) {
        return getType((int) unit);
    }

    public static int getType(int codePoint) {
        return Unicode.type(codePoint);
    }

    public static int getNumericValue(char unit) {
        return getNumericValue((int) unit);
    }

    public static int getNumericValue(int codePoint) {
        return Unicode.numericValue(codePoint);
    }

    public static byte getDirectionality(char unit) {
        return getDirectionality((int) unit);
    }

    public static byte getDirectionality(int codePoint) {
        return (byte) Unicode.directionality(codePoint);
    }

    public static char toLowerCase(char unit) {
        return (char) Unicode.toLower(unit);
    }

    public static int toLowerCase(int codePoint) {
        return Unicode.toLower(codePoint);
    }

    public static char toUpperCase(char unit) {
        return (char) Unicode.toUpper(unit);
    }

    public static int toUpperCase(int codePoint) {
        return Unicode.toUpper(codePoint);
    }

    public static char toTitleCase(char unit) {
        return (char) Unicode.toTitle(unit);
    }

    public static int toTitleCase(int codePoint) {
        return Unicode.toTitle(codePoint);
    }

    private static boolean isNamePart(int codePoint) {
        return Unicode.isOfTypes(codePoint, NAME_PARTS) || isIdentifierIgnorable(codePoint);
    }

    public static boolean isAlphabetic(int codePoint) {
        return Unicode.isOfTypes(codePoint, NAME_STARTS) || Unicode.hasExtra(codePoint, Unicode.ALPHABETIC);
    }

    public static boolean isIdeographic(int codePoint) {
        return Unicode.hasExtra(codePoint, Unicode.IDEOGRAPHIC);
    }

    public static boolean isJavaLetter(char unit) {
        return isJavaIdentifierStart(unit);
    }

    public static boolean isJavaLetterOrDigit(char unit) {
        return isJavaIdentifierPart(unit);
    }

    public static boolean isSpace(char unit) {
        return " \t\n\f\r".indexOf(unit) >= 0;
    }

    public static int digit(char unit, int radix) {
        return digit((int) unit, radix);
    }

    public static int digit(int codePoint, int radix) {
        int digit = Unicode.digit(codePoint);
        return isDigitOf(digit, radix) ? digit : -1;
    }

    public static char forDigit(int digit, int radix) {
        return isDigitOf(digit, radix) ? Digits.symbol(digit) : 0;
    }

    private static boolean isDigitOf(int digit, int radix) {
        return radix >= MIN_RADIX && radix <= MAX_RADIX && digit >= 0 && digit < radix;
    }

    public static boolean isValidCodePoint(int codePoint) {
        return codePoint >= 0 && codePoint <= MAX_CODE_POINT;
    }

    public static boolean isBmpCodePoint(int codePoint) {
        return codePoint >= 0 && codePoint <= MAX_VALUE;
    }

    public static boolean isSupplementaryCodePoint(int codePoint) {
        return codePoint > MAX_VALUE && codePoint <= MAX_CODE_POINT;
    }

    public static boolean isHighSurrogate(char unit) {
        return Utf16.isHigh(unit);
    }

    public static boolean isLowSurrogate(char unit) {
        return Utf16.isLow(unit);
    }

    public static boolean isSurrogate(char unit) {
        return Utf16.isSurrogate(unit);
    }

    public static boolean isSurrogatePair(char high, char low) {
        return Utf16.isHigh(high) && Utf16.isLow(low);
    }

    public static int charCount(int codePoint) {
        return Utf16.width(codePoint);
    }

    public static int toCodePoint(char high, char low) {
        return Utf16.combine(high, low);
    }

    public static char highSurrogate(int codePoint) {
        return Utf16.high(codePoint);
    }

    public static char lowSurrogate(int codePoint) {
        return Utf16.low(codePoint);
    }

    public static char[] toChars(int codePoint) {
        char[] units = new char[charCount(codePoint)];
        toChars(codePoint, units, 0);
        return units;
    }

    public static int toChars(int codePoint, char[] target, int index) {
        if (!isValidCodePoint(codePoint)) {
            throw new IllegalArgumentException("Not a valid Unicode code point: 0x" + Digits.ofUpperHex(codePoint, 1));
        }
        if (codePoint > MAX_VALUE) target[index + 1] = lowSurrogate(codePoint);
        target[index] = codePoint > MAX_VALUE ? highSurrogate(codePoint) : (char) codePoint;
        return charCount(codePoint);
    }

    public static int codePointAt(CharSequence text, int index) {
        return Utf16.at(text, index);
    }

    public static int codePointAt(char[] units, int index) {
        return isHighSurrogate(units[index]) ? codePointAt(units, index, units.length) : units[index];
    }

    public static int codePointAt(char[] units, int index, int limit) {
        if (index >= limit || limit < 0 || limit > units.length) throw new IndexOutOfBoundsException();
        boolean paired = index + 1 < limit && isSurrogatePair(units[index], units[index + 1]);
        return paired ? toCodePoint(units[index], units[index + 1]) : units[index];
    }

    public static int codePointBefore(CharSequence text, int index) {
        return Utf16.before(text, index);
    }

    public static int codePointBefore(char[] units, int index) {
        return isLowSurrogate(units[index - 1]) ? codePointBefore(units, index, 0) : units[index - 1];
    }

    public static int codePointBefore(char[] units, int index, int start) {
        if (index <= start || start < 0 || start >= units.length) throw new IndexOutOfBoundsException();
        boolean paired = index - 1 > start && isSurrogatePair(units[index - 2], units[index - 1]);
        return paired ? toCodePoint(units[index - 2], units[index - 1]) : units[index - 1];
    }

    public static int codePointCount(CharSequence text, int begin, int end) {
        if (begin < 0 || begin > end || end > text.length()) throw new IndexOutOfBoundsException();
        int count = end - begin;
        for (int i = begin + 1; i < end; i++) {
            if (isSurrogatePair(text.charAt(i - 1), text.charAt(i))) count--;
        }
        return count;
    }

    public static int codePointCount(char[] units, int offset, int count) {
        return codePointCount(window(units, offset, count), 0, count);
    }

    public static int offsetByCodePoints(CharSequence text, int index, int distance) {
        if (index < 0 || index > text.length()) throw new IndexOutOfBoundsException();
        for (; distance > 0 && index < text.length(); distance--) index += charCount(codePointAt(text, index));
        for (; distance < 0 && index > 0; distance++) index -= charCount(codePointBefore(text, index));
        if (distance != 0) throw new IndexOutOfBoundsException();
        return index;
    }

    public static int offsetByCodePoints(char[] units, int start, int count, int index, int distance) {
        return start + offsetByCodePoints(window(units, start, count), index - start, distance);
    }

    private static String window(char[] units, int offset, int count) {
        if ((offset | count) < 0 || count > units.length - offset) throw new IndexOutOfBoundsException();
        return new String(units, offset, count);
    }
}
