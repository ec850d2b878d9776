package isaforge.text;

/** String.format for the JDK's messages that have only %s, %d and %<s, so that they need no Formatter. */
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
            text.append(arguments[argument]);
        }
        return text.toString();
    }
}
