package sun.misc;

public final class Unsafe {
    /** From Java 23 on, this would print a warning about the caller. */
    private static void beforeMemoryAccess() {}
}
