package isaforge.files;

import java.util.regex.PatternSyntaxException;

/** The glob syntax of FileSystem.getPathMatcher. */
final class Glob {
    private Glob() {}

    static String toRegex(String glob) {
        StringBuilder regex = new StringBuilder();
        boolean inGroup = false;
        for (int i = 0; i < glob.length(); i++) {
            char next = glob.charAt(i);
            if (next == '\\') {
                if (++i == glob.length()) throw new PatternSyntaxException("No character to escape", glob, i - 1);
                appendLiteral(regex, glob.charAt(i));
            } else if (glob.startsWith("**", i)) {
                regex.append(".*");
                i++;
            } else if (next == '*' || next == '?') {
                regex.append(next == '*' ? "[^/]*" : "[^/]");
            } else if (next == '[') {
                i = appendSet(regex, glob, i + 1);
            } else if (next == '{') {
                if (inGroup) throw new PatternSyntaxException("Cannot nest groups", glob, i);
                regex.append("(?:");
                inGroup = true;
            } else if (inGroup && (next == ',' || next == '}')) {
                inGroup = next == ',';
                regex.append(inGroup ? '|' : ')');
            } else {
                appendLiteral(regex, next);
            }
        }
        if (inGroup) throw new PatternSyntaxException("Missing '}", glob, glob.length() - 1);
        return regex.toString();
    }

    /** Gives the index of the closing bracket. */
    private static int appendSet(StringBuilder regex, String glob, int start) {
        int end = glob.indexOf(']', start);
        if (end < 0) throw new PatternSyntaxException("Missing ']", glob, glob.length() - 1);
        boolean negated = glob.charAt(start) == '!';
        regex.append(negated ? "(?!/)[^" : "(?!/)[");
        for (int i = negated ? start + 1 : start; i < end; i++) appendLiteral(regex, glob.charAt(i));
        regex.append(']');
        return end;
    }

    /** Leaves a hyphen, which makes a range in a set and is itself elsewhere. */
    private static void appendLiteral(StringBuilder regex, char literal) {
        if ("\\.^$+*?()[]{}|&".indexOf(literal) >= 0) regex.append('\\');
        regex.append(literal);
    }
}
