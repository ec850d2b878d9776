package isaforge.runtime;

/** A class that the linker has generated for java.lang.reflect.Proxy. */
public final class ProxyClass {
    public Class<?> type;
    /** Null, or why the results of its interfaces' methods do not go together. */
    public String conflict;

    private ProxyClass() {}
}
