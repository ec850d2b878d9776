package java.util.logging;

import java.util.ResourceBundle;

/** The runtime library is compiled as java.base, which cannot see the module of the real class. */
public abstract class Logger {
    public static native Logger getLogger(String name);

    public abstract String getName();

    public abstract boolean isLoggable(Level level);

    public abstract void logrb(Level level, ResourceBundle bundle, String message, Throwable thrown);

    public abstract void logrb(Level level, ResourceBundle bundle, String format, Object... parameters);
}
