package java.util.stream;

/** A debugging aid of the JDK, which would bring in its logging. */
final class Tripwire {
    private Tripwire() {}

    static final boolean ENABLED = false;

    static void trip(Class<?> where, String message) {}
}
