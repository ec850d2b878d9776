package isaforge.runtime;

/** What javac needs to know of Routines.doja. It is not part of the jar. */
public final class Routines {
    private Routines() {}

    public static native int framePointer();
}
