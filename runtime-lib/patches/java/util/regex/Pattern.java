package java.util.regex;

public final class Pattern {
    private native PatternSyntaxException error(String description);

    /** The names would add a megabyte to every program with a pattern. */
    private int N() {
        throw error("The runtime library does not support \\N{name}; write \\x{number}");
    }
}
