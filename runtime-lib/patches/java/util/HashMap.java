package java.util;

public class HashMap {
    /** The original parses generic signatures to learn this. */
    static Class<?> comparableClassFor(Object key) {
        return key.getClass().comparesToItself ? key.getClass() : null;
    }
}
