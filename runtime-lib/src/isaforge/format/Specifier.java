package isaforge.format;

import java.util.DuplicateFormatFlagsException;
import java.util.FormatFlagsConversionMismatchException;
import java.util.IllegalFormatConversionException;
import java.util.IllegalFormatFlagsException;
import java.util.IllegalFormatPrecisionException;
import java.util.IllegalFormatWidthException;
import java.util.MissingFormatWidthException;
import java.util.UnknownFormatConversionException;

/** One %[index$][flags][width][.precision][t]conversion of a format, parsed and checked. */
public final class Specifier {
    public static final int ABSENT = -1;
    /** Stands for a number that is too long for an int. */
    public static final int OVERFLOW = Integer.MIN_VALUE;
    /** In the order in which messages list them. */
    private static final String FLAGS = "-#+ 0,(<";

    private final String format;
    public final int start;
    public int end;
    /** The next specifier of the format, or null. */
    public Specifier next;

    public int index = ABSENT;
    private int flags;
    int width;
    int precision = ABSENT;
    /** In lower case. */
    char conversion;
    boolean isUpperCase;
    /** The letter after a t. */
    char timeField;

    /** The first specifier of a format, or null. */
    public static Specifier parseAll(String format) {
        Specifier first = null;
        Specifier last = null;
        for (int start = format.indexOf('%'); start >= 0; start = format.indexOf('%', last.end)) {
            Specifier parsed = new Specifier(format, start);
            if (last == null) first = parsed;
            else last.next = parsed;
            last = parsed;
        }
        return first;
    }

    private Specifier(String format, int start) {
        this.format = format;
        this.start = start;
        end = start + 1;
        int number = parseNumber();
        if (number != ABSENT && accept('$')) index = number;
        else end = start + 1;
        for (int flag; (flag = FLAGS.indexOf(peek())) >= 0; end++) {
            if (has(peek())) throw new DuplicateFormatFlagsException(String.valueOf(peek()));
            flags |= 1 << flag;
        }
        width = parseNumber();
        if (accept('.') && (precision = parseNumber()) == ABSENT) throw malformed();
        if (!isConversionLetter(peek())) throw malformed();
        char letter = format.charAt(end++);
        isUpperCase = "BHSCXEGAT".indexOf(letter) >= 0;
        conversion = isUpperCase ? (char) (letter + 'a' - 'A') : letter;
        if (conversion == 't' && isConversionLetter(peek())) timeField = format.charAt(end++);
        if (width == OVERFLOW) throw new IllegalFormatWidthException(width);
        if (precision == OVERFLOW) throw new IllegalFormatPrecisionException(precision);
        check(letter);
    }

    private char peek() {
        return end < format.length() ? format.charAt(end) : 0;
    }

    private boolean accept(char unit) {
        if (peek() != unit) return false;
        end++;
        return true;
    }

    private int parseNumber() {
        int number = ABSENT;
        for (char digit; (digit = peek()) >= '0' && digit <= '9'; end++) {
            long longer = (number == ABSENT ? 0 : number * 10L) + digit - '0';
            number = longer < 0 || longer > Integer.MAX_VALUE ? OVERFLOW : (int) longer;
        }
        return number;
    }

    private static boolean isConversionLetter(char unit) {
        return unit == '%' || unit >= 'a' && unit <= 'z' || unit >= 'A' && unit <= 'Z';
    }

    private RuntimeException malformed() {
        return new UnknownFormatConversionException(
                start + 1 < format.length() ? format.substring(start + 1, start + 2) : "%");
    }

    private void check(char letter) {
        switch (conversion) {
            case 'b', 'h', 's' -> {
                if (conversion != 's') refuseFlags("#");
                requireWidthFor("-");
                refuseFlags("+ 0,(");
            }
            case 'c', 't' -> {
                if (conversion == 't' && timeField == 0) throw new UnknownFormatConversionException("" + letter);
                refusePrecision();
                if (conversion == 't' && TimeText.FIELDS.indexOf(timeField) < 0) {
                    throw new UnknownFormatConversionException("t" + timeField);
                }
                refuseFlags("#+ 0,(");
                requireWidthFor("-");
            }
            case 'd', 'o', 'x' -> {
                checkNumericFlags();
                refusePrecision();
                refuseFlags(conversion == 'd' ? "#" : ",");
            }
            case 'e', 'f', 'g', 'a' -> {
                checkNumericFlags();
                refuseFlags(conversion == 'a' ? "(," : conversion == 'e' ? "," : conversion == 'g' ? "#" : "");
            }
            case '%', 'n' -> {
                refusePrecision();
                if (conversion == 'n' && width != ABSENT) throw new IllegalFormatWidthException(width);
                boolean isOnlyJustified = conversion == '%' && flagText().equals("-");
                if (flags != 0 && !isOnlyJustified) throw new IllegalFormatFlagsException(flagText());
                requireWidthFor("-");
            }
            default -> throw new UnknownFormatConversionException(String.valueOf(letter));
        }
    }

    private void checkNumericFlags() {
        requireWidthFor("-0");
        if (has('+') && has(' ') || has('-') && has('0')) {
            String text = flagText();
            int split = has('-') ? 1 : 0;
            throw new IllegalFormatFlagsException(
                    isUpperCase ? text.substring(0, split) + "^" + text.substring(split) : text);
        }
    }

    private void refusePrecision() {
        if (precision != ABSENT) throw new IllegalFormatPrecisionException(precision);
    }

    private void requireWidthFor(String wanting) {
        if (width == ABSENT && firstOf(wanting) != 0) throw new MissingFormatWidthException(toString());
    }

    void refuseFlags(String refused) {
        char flag = firstOf(refused);
        if (flag != 0) throw new FormatFlagsConversionMismatchException(String.valueOf(flag), letter());
    }

    private char firstOf(String wanted) {
        for (int i = 0; flags != 0 && i < wanted.length(); i++) {
            if (has(wanted.charAt(i))) return wanted.charAt(i);
        }
        return 0;
    }

    public boolean has(char flag) {
        return flags != 0 && (flags >> FLAGS.indexOf(flag) & 1) != 0;
    }

    public boolean takesArgument() {
        return conversion != '%' && conversion != 'n';
    }

    private char letter() {
        return conversion == 't' ? timeField : conversion;
    }

    RuntimeException mismatch(Object argument) {
        return new IllegalFormatConversionException(letter(), argument.getClass());
    }

    private String flagText() {
        StringBuilder text = new StringBuilder();
        for (char flag : FLAGS.toCharArray()) if (has(flag)) text.append(flag);
        return text.toString();
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("%").append(flagText());
        if (index > 0 && !has('<')) text.append(index).append('$');
        if (width != ABSENT) text.append(width);
        if (precision != ABSENT) text.append('.').append(precision);
        return text.append(format, end - (conversion == 't' ? 2 : 1), end).toString();
    }
}
