package isaforge.reflect;

import java.util.ResourceBundle;
import java.util.logging.Logger;

/** As on the JVM, a system logger is the java.util.logging logger of the same name. */
public final class SystemLogger implements System.Logger {
    private final Logger logger;
    private final ResourceBundle ownBundle;

    public SystemLogger(String name, ResourceBundle bundle) {
        logger = Logger.getLogger(name);
        ownBundle = bundle;
    }

    @Override
    public String getName() {
        return logger.getName();
    }

    @Override
    public boolean isLoggable(Level level) {
        return logger.isLoggable(convert(level));
    }

    @Override
    public void log(Level level, ResourceBundle bundle, String message, Throwable thrown) {
        logger.logrb(convert(level), bundle == null ? ownBundle : bundle, message, thrown);
    }

    @Override
    public void log(Level level, ResourceBundle bundle, String format, Object... parameters) {
        logger.logrb(convert(level), bundle == null ? ownBundle : bundle, format, parameters);
    }

    private static java.util.logging.Level convert(Level level) {
        return switch (level) {
            case ALL -> java.util.logging.Level.ALL;
            case TRACE -> java.util.logging.Level.FINER;
            case DEBUG -> java.util.logging.Level.FINE;
            case INFO -> java.util.logging.Level.INFO;
            case WARNING -> java.util.logging.Level.WARNING;
            case ERROR -> java.util.logging.Level.SEVERE;
            case OFF -> java.util.logging.Level.OFF;
        };
    }
}
