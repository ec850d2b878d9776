package isaforge.format;

import isaforge.text.Locales;
import isaforge.text.NumberStyle;
import java.time.DateTimeException;
import java.util.IllegalFormatConversionException;
import java.util.Locale;

/** The conversions that start with t. */
final class TimeText {
    static final String FIELDS = "HIklMSLNpzZsQBbhAaCYyjmdeRTrDFc";
    private static final String MONTHS =
            "January February March April May June July August September October November December";
    private static final String WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday";

    private final Object argument;
    private final Moment moment;
    private final Locale locale;

    TimeText(Specifier specifier, Object argument, Locale locale) {
        this.argument = argument;
        this.locale = locale;
        moment = Moment.of(argument);
        if (moment == null) throw specifier.mismatch(argument);
        // This refuses locales that may have other digits.
        NumberStyle.of(locale);
    }

    String field(char letter) {
        try {
            return compute(letter);
        } catch (DateTimeException lacking) {
            throw new IllegalFormatConversionException(letter, argument.getClass());
        }
    }

    private String compute(char letter) {
        return switch (letter) {
            case 'H', 'k' -> padded(moment.get(Moment.HOUR), letter == 'H' ? 2 : 1);
            case 'I', 'l' -> padded((moment.get(Moment.HOUR) + 11) % 12 + 1, letter == 'I' ? 2 : 1);
            case 'M' -> padded(moment.get(Moment.MINUTE), 2);
            case 'S' -> padded(moment.get(Moment.SECOND), 2);
            case 'L' -> padded(moment.get(Moment.NANOSECOND) / 1_000_000, 3);
            case 'N' -> padded(moment.get(Moment.NANOSECOND), 9);
            case 'p' -> name("am pm", moment.get(Moment.HOUR) / 12, true);
            case 'z' -> offset(moment.get(Moment.OFFSET_SECONDS));
            case 'Z' -> moment.zoneName(locale);
            case 's' -> padded(moment.get(Moment.EPOCH_SECONDS), 1);
            case 'Q' -> padded(moment.get(Moment.EPOCH_MILLISECONDS), 1);
            case 'B', 'b', 'h' -> name(MONTHS, moment.get(Moment.MONTH) - 1, letter == 'B');
            case 'A', 'a' -> name(WEEKDAYS, moment.get(Moment.WEEKDAY), letter == 'A');
            case 'C' -> padded(moment.get(Moment.YEAR) / 100, 2);
            case 'Y' -> padded(moment.get(Moment.YEAR), 4);
            case 'y' -> padded(moment.get(Moment.YEAR) % 100, 2);
            case 'j' -> padded(moment.get(Moment.DAY_OF_YEAR), 3);
            case 'm' -> padded(moment.get(Moment.MONTH), 2);
            case 'd', 'e' -> padded(moment.get(Moment.DAY), letter == 'd' ? 2 : 1);
            case 'R' -> fields("H:M");
            case 'T' -> fields("H:M:S");
            case 'r' -> fields("I:M:S ") + (field('p').equals("am") ? "AM" : "PM");
            case 'D' -> fields("m/d/y");
            case 'F' -> fields("Y-m-d");
            default -> fields("a b d T Z Y");
        };
    }

    private String fields(String layout) {
        StringBuilder text = new StringBuilder();
        for (char unit : layout.toCharArray()) text.append(unit >= 'A' ? field(unit) : String.valueOf(unit));
        return text.toString();
    }

    private static String padded(long value, int width) {
        return NumberText.zeroPadded(String.valueOf(value), width);
    }

    private static String offset(long seconds) {
        long minutes = Math.abs(seconds) / 60;
        return (seconds < 0 ? "-" : "+") + padded(minutes / 60 * 100 + minutes % 60, 4);
    }

    /** The root locale has only short names. */
    private String name(String names, long index, boolean inFull) {
        String name = names.split(" ")[(int) index];
        boolean isEnglish = Locales.isEnglishElseRoot(locale, "date names");
        return inFull && isEnglish || name.length() < 3 ? name : name.substring(0, 3);
    }
}
