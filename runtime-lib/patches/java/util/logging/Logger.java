package java.util.logging;

import java.util.ResourceBundle;

/** Loggers find no resource bundles by name. */
public class Logger {
    private ResourceBundle findResourceBundle(String name, boolean usesCallersModule) {
        return null;
    }

    /** The platform's loggers are in the same tree as the program's. */
    private static Logger demandLogger(String name, String bundle, Class<?> caller) {
        return LogManager.getLogManager().demandLogger(name, bundle, caller);
    }
}
