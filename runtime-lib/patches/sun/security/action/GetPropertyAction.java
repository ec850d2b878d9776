package sun.security.action;

import isaforge.reflect.SystemProperties;
import java.util.Properties;

/** Through AccessController, these would make every privileged action of the program reachable. */
public class GetPropertyAction {
    public static String privilegedGetProperty(String key) {
        return System.getProperty(key);
    }

    /** For a constant key that has no default. The linker chooses this overload. */
    private static String privilegedGetProperty(CharSequence key) {
        return SystemProperties.Changes.ifSet(key.toString());
    }

    public static String privilegedGetProperty(String key, String fallback) {
        return System.getProperty(key, fallback);
    }

    /** The JDK sets none of its switches through these. */
    public static Properties privilegedGetProperties() {
        return SystemProperties.current.asProperties();
    }
}
