package jdk.internal.logger;

/** The original searches the modules for a provider of loggers. */
public final class LazyLoggers {
    static {}

    public static System.Logger getLazyLogger(String name, Module module) {
        return System.getLogger(name);
    }
}
