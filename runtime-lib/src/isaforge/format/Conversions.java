package isaforge.format;

import isaforge.text.Casing;
import isaforge.text.Digits;
import java.io.IOException;
import java.util.Formattable;
import java.util.FormattableFlags;
import java.util.Formatter;
import java.util.IllegalFormatCodePointException;
import java.util.Locale;

/**
 * Writes one argument of a format.
 *
 * Nothing in this package creates a BigDecimal, Calendar, Locale or the like, or calls their static methods. It only
 * makes virtual calls on those that it is given, so the linker leaves out whatever the program does not use itself.
 */
public final class Conversions {
    private Conversions() {}

    /** A null locale stands for en_US. */
    public static void write(Formatter formatter, Specifier specifier, Object argument, Locale locale)
            throws IOException {
        if (specifier.conversion == 's' && argument instanceof Formattable formattable) {
            int flags = (specifier.has('-') ? FormattableFlags.LEFT_JUSTIFY : 0)
                    | (specifier.isUpperCase ? FormattableFlags.UPPERCASE : 0)
                    | (specifier.has('#') ? FormattableFlags.ALTERNATE : 0);
            formattable.formatTo(formatter, flags, specifier.width, specifier.precision);
            return;
        }
        String text = convert(specifier, argument, locale);
        if (specifier.isUpperCase) text = Casing.toUpper(text, locale == null ? null : locale.getLanguage());
        if (specifier.width > text.length()) {
            String padding = " ".repeat(specifier.width - text.length());
            text = specifier.has('-') ? text.concat(padding) : padding.concat(text);
        }
        formatter.out().append(text);
    }

    private static String convert(Specifier specifier, Object argument, Locale locale) {
        char conversion = specifier.conversion;
        if (!specifier.takesArgument()) return conversion == 'n' ? "\n" : "%";
        if (conversion == 'b') {
            return cut(specifier, argument instanceof Boolean ? argument.toString() : String.valueOf(argument != null));
        }
        if (conversion == 's') specifier.refuseFlags("#");
        if (argument == null) return cut(specifier, "null");
        return switch (conversion) {
            case 's' -> cut(specifier, String.valueOf(argument.toString()));
            case 'h' -> cut(specifier, Digits.ofBits(argument.hashCode() & 0xffffffffL, 4));
            case 'c' -> character(specifier, argument);
            case 't' -> new TimeText(specifier, argument, locale).field(specifier.timeField);
            case 'd', 'o', 'x' -> NumberText.integer(specifier, argument, locale);
            default -> NumberText.real(specifier, argument, locale);
        };
    }

    private static String cut(Specifier specifier, String text) {
        boolean fits = specifier.precision == Specifier.ABSENT || specifier.precision >= text.length();
        return fits ? text : text.substring(0, specifier.precision);
    }

    private static String character(Specifier specifier, Object argument) {
        if (argument instanceof Character) return argument.toString();
        if (!(argument instanceof Integer || argument instanceof Short || argument instanceof Byte)) {
            throw specifier.mismatch(argument);
        }
        int codePoint = ((Number) argument).intValue();
        if (!Character.isValidCodePoint(codePoint)) throw new IllegalFormatCodePointException(codePoint);
        return Character.toString(codePoint);
    }
}
