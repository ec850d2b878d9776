package java.lang;

import isaforge.runtime.ArrayCopy;
import isaforge.runtime.Devices;
import isaforge.runtime.Machine;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.Objects;

public final class System {
    private System() {}

    // Boot sets these, so that this class needs no initialiser.
    public static InputStream in;
    public static PrintStream out;
    public static PrintStream err;

    /** The properties that the program has set or cleared, latest first. */
    private static Property changed;

    private static final class Property {
        String key;
        String value;
        Property next;
    }

    public static void setIn(InputStream stream) {
        in = stream;
    }

    public static void setOut(PrintStream stream) {
        out = stream;
    }

    public static void setErr(PrintStream stream) {
        err = stream;
    }

    public static void arraycopy(Object source, int from, Object target, int to, int count) {
        ArrayCopy.copy(source, from, target, to, count);
    }

    /** Handles are consecutive, so they are spread by multiplying with 2^32 over the golden ratio. */
    public static int identityHashCode(Object object) {
        return Machine.handleOf(object) * 0x9e3779b9 >>> 1;
    }

    public static void exit(int status) {
        Machine.write(Devices.EXIT, status);
    }

    public static long currentTimeMillis() {
        return readClock(Devices.WALL_MILLIS_HIGH, Devices.WALL_MILLIS_LOW);
    }

    public static long nanoTime() {
        return readClock(Devices.NANO_TIME_HIGH, Devices.NANO_TIME_LOW);
    }

    private static long readClock(int high, int low) {
        return (long) Machine.read(high) << 32 | Machine.read(low) & 0xffffffffL;
    }

    /** Only a hint, which is not taken. */
    public static void gc() {}

    public static void runFinalization() {}

    public static String lineSeparator() {
        return "\n";
    }

    /** The guest sees nothing of the host's environment. */
    public static String getenv(String name) {
        Objects.requireNonNull(name);
        return null;
    }

    public static String getProperty(String key) {
        if (key == null) throw new NullPointerException("key can't be null");
        if (key.isEmpty()) throw new IllegalArgumentException("key can't be empty");
        Property property = findChanged(key);
        if (property != null) return property.value;
        return switch (key) {
            case "line.separator" -> "\n";
            case "file.separator" -> "/";
            case "path.separator" -> ":";
            case "file.encoding" -> "UTF-8";
            case "java.version", "java.specification.version" -> "17";
            case "java.vendor", "java.vm.name", "os.name" -> "isaforge";
            default -> null;
        };
    }

    public static String getProperty(String key, String fallback) {
        String value = getProperty(key);
        return value == null ? fallback : value;
    }

    public static String setProperty(String key, String value) {
        return change(key, Objects.requireNonNull(value));
    }

    public static String clearProperty(String key) {
        return change(key, null);
    }

    private static Property findChanged(String key) {
        Property property = changed;
        while (property != null && !property.key.equals(key)) property = property.next;
        return property;
    }

    private static String change(String key, String value) {
        String old = getProperty(key);
        Property property = findChanged(key);
        if (property == null) {
            property = new Property();
            property.key = key;
            property.next = changed;
            changed = property;
        }
        property.value = value;
        return old;
    }
}
