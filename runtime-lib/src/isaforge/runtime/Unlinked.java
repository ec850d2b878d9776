package isaforge.runtime;

/** The errors of library code that reaches something which the linker could not find. */
public final class Unlinked {
    private Unlinked() {}

    public static Throwable missingClass(String name) {
        return new NoClassDefFoundError(name);
    }

    public static Throwable missingBody(String method) {
        return new UnsatisfiedLinkError(method);
    }

    public static Throwable other(String cause) {
        return new LinkageError(cause);
    }
}
