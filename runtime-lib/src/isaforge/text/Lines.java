package isaforge.text;

/** The methods of String that treat text as lines, as a text block does. */
public final class Lines {
    private Lines() {}

    /** Without their terminators. A terminator at the very end starts no further line. */
    public static String[] of(String text) {
        int count = 0;
        for (int start = 0; start < text.length(); start = next(text, start)) count++;
        String[] lines = new String[count];
        for (int i = 0, start = 0; i < count; i++, start = next(text, start)) {
            lines[i] = text.substring(start, end(text, start));
        }
        return lines;
    }

    private static int end(String text, int index) {
        while (index < text.length() && text.charAt(index) != '\n' && text.charAt(index) != '\r') index++;
        return index;
    }

    private static int next(String text, int start) {
        int end = end(text, start);
        return end + (text.startsWith("\r\n", end) ? 2 : 1);
    }

    public static int indentation(String line) {
        int width = 0;
        while (width < line.length() && Character.isWhitespace(line.charAt(width))) width++;
        return width;
    }

    public static String indent(String text, int columns) {
        StringBuilder result = new StringBuilder();
        for (String line : of(text)) {
            if (columns >= 0) result.append(" ".repeat(columns)).append(line);
            else result.append(line.substring(-Math.max(columns, -indentation(line))));
            result.append('\n');
        }
        return result.toString();
    }

    public static String stripIndent(String text) {
        // The extra terminator makes a final empty line count.
        String[] lines = of(text.concat("\r"));
        int margin = lines[lines.length - 1].length();
        for (String line : lines) {
            if (!line.isBlank()) margin = Math.min(margin, indentation(line));
        }
        for (int i = 0; i < lines.length; i++) {
            lines[i] = lines[i].isBlank() ? "" : lines[i].substring(margin).stripTrailing();
        }
        return String.join("\n", lines);
    }

    public static String translateEscapes(String text) {
        StringBuilder result = new StringBuilder();
        for (int i = 0; i < text.length(); ) {
            char unit = text.charAt(i++);
            if (unit != '\\') {
                result.append(unit);
                continue;
            }
            char code = i < text.length() ? text.charAt(i++) : 0;
            int simple = "bfnrst'\"\\".indexOf(code);
            if (simple >= 0) {
                result.append("\b\f\n\r \t'\"\\".charAt(simple));
            } else if (isOctal(code)) {
                int value = code - '0';
                int end = Math.min(text.length(), i + (code <= '3' ? 2 : 1));
                while (i < end && isOctal(text.charAt(i))) value = value * 8 + text.charAt(i++) - '0';
                result.append((char) value);
            } else if (code == '\r') {
                if (text.startsWith("\n", i)) i++;
            } else if (code != '\n') {
                String number = Digits.ofUpperHex(code, 4);
                throw new IllegalArgumentException("Invalid escape sequence: \\" + code + " \\\\u" + number);
            }
        }
        return result.toString();
    }

    private static boolean isOctal(char unit) {
        return unit >= '0' && unit <= '7';
    }
}
