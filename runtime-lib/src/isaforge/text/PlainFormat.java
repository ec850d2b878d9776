package isaforge.text;

/** String.format for the JDK's messages that have only %s, %<s, %d, %x and %X, so that they need no Formatter. */
public final class PlainFormat {
    private PlainFormat() {}

    public static String format(String format, Object[] arguments) {
        StringBuilder text = new StringBuilder();
        int argument = -1;
        for (int i = 0; i < format.length(); i++) {
            if (format.charAt(i) != '%') {
                text.append(format.charAt(i));
                continue;
            }
            if (format.charAt(++i) == '<') i++;
            else argument++;
            char conversion = format.charAt(i);
            Object value = arguments[argument];
            text.append(conversion == 'x' || conversion == 'X' ? hex(value, conversion) : value);
        }
        return text.toString();
    }

    private static String hex(Object number, char conversion) {
        long bits = ((Number) number).longValue();
        if (number instanceof Integer) bits &= 0xffff_ffffL;
        if (number instanceof Short) bits &= 0xffff;
        if (number instanceof Byte) bits &= 0xff;
        char[] digits = Long.toHexString(bits).toCharArray();
        for (int i = 0; i < digits.length; i++) if (digits[i] >= 'a') digits[i] += conversion - 'x';
        return new String(digits);
    }

    /** As MessageFormat.format, for a pattern without quotes whose only field is {0}. */
    public static String message(String pattern, Object[] values) {
        return pattern.replace("{0}", (String) values[0]);
    }
}
