package isaforge.runtime;

/**
 * Tells the host of a lookup that failed, so that it can name the --keep even if the program hides the exception. The
 * host checks whether the class, member or resource exists at all, so a probe for an optional one may be reported too.
 */
public final class Missed {
    private Missed() {}

    // What ends the text of a report. MissedLookups, in the simulator, has the same numbers.
    private static final int RULE = -1;
    private static final int CLASS = -2;
    private static final int RESOURCE = -3;
    /** Where a member was looked for: in the class itself, among its public members, or in all its supertypes. */
    public static final int DECLARED = -4;
    public static final int PUBLIC = -5;
    public static final int INHERITED = -6;

    /** For what certainly exists. The rule is a value of --keep, such as "a.B:allocate" or "proxy:a.I,a.J". */
    public static void keep(String rule) {
        report(rule, RULE);
    }

    public static void type(String name) {
        report(name, CLASS);
    }

    public static void resource(String name) {
        report(name, RESOURCE);
    }

    public static void field(Class<?> owner, String name, int scope) {
        report(owner.name.concat(".").concat(name), scope);
    }

    /** Takes a method or constructor as NoSuchMethodException names it: "a.B.m(int,java.lang.String)". */
    public static void method(String signature, int scope) {
        report(signature, scope);
    }

    private static void report(String text, int kind) {
        for (int i = 0; i < text.length(); i++) Machine.write(Devices.MISSED, text.charAt(i));
        Machine.write(Devices.MISSED, kind);
    }
}
