package isaforge.text;

import isaforge.runtime.Machine;

/**
 * The regular expressions that need no engine: literal text, or one character from a set, possibly repeated by +.
 * The constructor refuses any other pattern. What the linker takes for such a pattern is in constant-arguments.ts.
 */
public final class LiteralPattern {
    private static final String SPECIAL = ".$|()[{^?*+";

    private final String regex;
    private int position;

    /** Null if the pattern is a set. */
    private String literal;
    /** The set, as pairs of a first and a last unit. */
    private String ranges;
    private boolean repeats;

    /** Where the match last found ends. */
    private int matchEnd;

    public LiteralPattern(String regex) {
        this.regex = regex;
        if (accept('[')) ranges = parseSet();
        else ranges = parseShorthand();
        if (ranges == null) {
            StringBuilder text = new StringBuilder();
            while (position < regex.length() && !(position == regex.length() - 1 && regex.charAt(position) == '+')) {
                text.append(parseUnit(SPECIAL));
            }
            if (text.length() == 1) ranges = text.append(text.charAt(0)).toString();
            else literal = text.toString();
        }
        repeats = ranges != null && accept('+');
        if (position < regex.length()) throw unsupported();
    }

    /** Null for a pattern that needs the engine. */
    public static LiteralPattern tryParse(String regex) {
        try {
            return new LiteralPattern(regex);
        } catch (UnsupportedOperationException refused) {
            return null;
        }
    }

    private boolean accept(char unit) {
        if (position == regex.length() || regex.charAt(position) != unit) return false;
        position++;
        return true;
    }

    private String parseSet() {
        StringBuilder set = new StringBuilder();
        if (regex.startsWith("^", position) || regex.contains("&&")) throw unsupported();
        do {
            String shorthand = parseShorthand();
            if (shorthand != null) {
                set.append(shorthand);
                continue;
            }
            char first = parseUnit("[");
            char last = !regex.startsWith("-]", position) && accept('-') ? parseUnit("[") : first;
            if (last < first || Utf16.isSurrogate(first) || Utf16.isSurrogate(last)) throw unsupported();
            set.append(first).append(last);
        } while (!accept(']'));
        return set.toString();
    }

    private String parseShorthand() {
        String set;
        if (regex.startsWith("\\s", position)) set = "\t\r  ";
        else if (regex.startsWith("\\d", position)) set = "09";
        else if (regex.startsWith("\\w", position)) set = "09AZ__az";
        else return null;
        position += 2;
        return set;
    }

    private char parseUnit(String special) {
        boolean escaped = accept('\\');
        if (position == regex.length()) throw unsupported();
        char unit = regex.charAt(position++);
        if (!escaped) {
            if (special.indexOf(unit) >= 0) throw unsupported();
            return unit;
        }
        int control = "tnrf".indexOf(unit);
        if (control >= 0) return "\t\n\r\f".charAt(control);
        if (Digits.valueOf(unit) >= 0) throw unsupported();
        return unit;
    }

    private RuntimeException unsupported() {
        return new UnsupportedOperationException(
                "the pattern \"" + regex + "\" is neither literal text nor one set of characters");
    }

    private boolean inSet(char unit) {
        for (int i = 0; i < ranges.length(); i += 2) {
            if (unit >= ranges.charAt(i) && unit <= ranges.charAt(i + 1)) return true;
        }
        return false;
    }

    /** Where the first match at or after an index starts, or -1. */
    private int find(String text, int from) {
        if (from > text.length()) return -1;
        if (literal != null) {
            int start = text.indexOf(literal, from);
            matchEnd = start + literal.length();
            return start;
        }
        while (from < text.length() && !inSet(text.charAt(from))) from++;
        if (from == text.length()) return -1;
        matchEnd = from + 1;
        while (repeats && matchEnd < text.length() && inSet(text.charAt(matchEnd))) matchEnd++;
        return from;
    }

    private int findNext(String text, int previousStart) {
        return find(text, Math.max(matchEnd, previousStart + 1));
    }

    public boolean matches(String text) {
        return find(text, 0) == 0 && matchEnd == text.length();
    }

    public String[] split(String text, int limit) {
        int capacity = 1;
        for (int start = find(text, 0); start >= 0; start = findNext(text, start)) capacity++;
        String[] parts = new String[capacity];
        int count = 0;
        int done = 0;
        for (int start = find(text, 0); start >= 0 && count + 1 != limit; start = findNext(text, start)) {
            // An empty match at the start yields no empty part.
            if (matchEnd == 0) continue;
            parts[count++] = text.substring(done, start);
            done = matchEnd;
        }
        parts[count++] = text.substring(done);
        while (limit == 0 && done > 0 && count > 0 && parts[count - 1].isEmpty()) count--;
        String[] exact = new String[count];
        Machine.copyWords(parts, 0, exact, 0, count);
        return exact;
    }

    /** Replaces up to `limit` matches. The replacement may hold $0 and backslash escapes. */
    public String replace(String text, String replacement, int limit) {
        StringBuilder result = new StringBuilder();
        int done = 0;
        for (int start = find(text, 0); start >= 0 && limit-- > 0; start = findNext(text, start)) {
            result.append(text, done, start);
            expand(replacement, text.substring(start, matchEnd), result);
            done = matchEnd;
        }
        return result.append(text, done, text.length()).toString();
    }

    private static void expand(String replacement, String match, StringBuilder result) {
        for (int i = 0; i < replacement.length(); i++) {
            char unit = replacement.charAt(i);
            if (unit != '\\' && unit != '$') {
                result.append(unit);
            } else if (++i == replacement.length()) {
                throw new IllegalArgumentException(unit == '$'
                        ? "Illegal group reference: group index is missing"
                        : "character to be escaped is missing");
            } else {
                char next = replacement.charAt(i);
                if (unit == '\\') result.append(next);
                else if (next == '0') result.append(match);
                else if (next > '0' && next <= '9') throw new IndexOutOfBoundsException("No group " + next);
                else throw new IllegalArgumentException("Illegal group reference");
            }
        }
    }

    /** Replaces plain text by plain text. */
    public static String replace(String text, String old, String replacement) {
        int start = text.indexOf(old);
        if (start < 0) return text;
        StringBuilder result = new StringBuilder();
        int done = 0;
        while (start >= 0) {
            result.append(text, done, start).append(replacement);
            done = start + old.length();
            start = done == text.length() ? -1 : text.indexOf(old, Math.max(done, start + 1));
        }
        return result.append(text, done, text.length()).toString();
    }
}
