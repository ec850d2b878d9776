package isaforge.runtime;

/** For pattern switches. */
public final class Switches {
    private Switches() {}

    /** Whether an integer case label matches. */
    public static boolean hasValue(Object subject, int label) {
        if (subject instanceof Character character) return character == label;
        return subject instanceof Number number && number.intValue() == label;
    }
}
