package java.util.logging;

import java.util.ResourceBundle;

/** Loggers find no resource bundles by name. */
public class Logger {
    private ResourceBundle findResourceBundle(String name, boolean usesCallersModule) {
        return null;
    }
}
