package sun.security.action;

import java.util.Properties;

/** Through AccessController, these would make every privileged action of the program reachable. */
public class GetPropertyAction {
    public static String privilegedGetProperty(String key) {
        return System.getProperty(key);
    }

    public static String privilegedGetProperty(String key, String fallback) {
        return System.getProperty(key, fallback);
    }

    public static Properties privilegedGetProperties() {
        return System.getProperties();
    }
}
