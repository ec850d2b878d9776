package java.security;

import java.util.Properties;

/** There is no file of security properties, and there are no providers. */
public final class Security {
    private static Properties props = new Properties();

    public static String getProperty(String key) {
        return props.getProperty(key);
    }

    public static void setProperty(String key, String value) {
        props.setProperty(key, value);
    }

    public static Provider getProvider(String name) {
        return null;
    }

    public static Provider[] getProviders() {
        return new Provider[0];
    }
}
