package java.lang;

import isaforge.reflect.SystemLogger;
import isaforge.reflect.SystemProperties;
import isaforge.runtime.ArrayCopy;
import isaforge.runtime.Collector;
import isaforge.runtime.Devices;
import isaforge.runtime.Linked;
import isaforge.runtime.Machine;
import isaforge.runtime.Shutdown;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.ResourceBundle;

public final class System {
    private System() {}

    // Boot sets these, so that this class needs no initialiser.
    public static InputStream in;
    public static PrintStream out;
    public static PrintStream err;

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
        // The usual copy, within bounds and between arrays of one class, needs no further call.
        int index = Machine.classIndexOf(source);
        Class<?> type = Linked.classes[index];
        if (index == Machine.classIndexOf(target) && type.componentType != null && !type.wideElements
                && (from | to | count) >= 0
                && count <= Machine.sizeOf(source) - from && count <= Machine.sizeOf(target) - to) {
            Machine.copyWords(source, from, target, to, count);
        } else {
            ArrayCopy.copy(source, from, target, to, count);
        }
    }

    /** Handles are consecutive, so they are spread by multiplying with 2^32 over the golden ratio. */
    public static int identityHashCode(Object object) {
        return Machine.handleOf(object) * 0x9e3779b9 >>> 1;
    }

    public static void exit(int status) {
        Shutdown.exit(status);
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

    public static void gc() {
        Collector.collect();
    }

    public static void runFinalization() {}

    public static String lineSeparator() {
        return "\n";
    }

    /** The guest sees nothing of the host's environment. */
    public static String getenv(String name) {
        Objects.requireNonNull(name);
        return null;
    }

    public static Map<String, String> getenv() {
        return Collections.emptyMap();
    }

    public static String getProperty(String key) {
        return SystemProperties.current.get(checkKey(key));
    }

    /** For a constant key that has no default. The linker chooses this overload. */
    private static String getProperty(CharSequence key) {
        return SystemProperties.Changes.ifSet(key.toString());
    }

    public static String getProperty(String key, String fallback) {
        String value = getProperty(key);
        return value == null ? fallback : value;
    }

    public static String setProperty(String key, String value) {
        return SystemProperties.current.set(checkKey(key), Objects.requireNonNull(value));
    }

    public static String clearProperty(String key) {
        return SystemProperties.current.set(checkKey(key), null);
    }

    public static Properties getProperties() {
        return SystemProperties.share();
    }

    public static void setProperties(Properties properties) {
        SystemProperties.replace(properties);
    }

    private static String checkKey(String key) {
        if (key == null) throw new NullPointerException("key can't be null");
        if (key.isEmpty()) throw new IllegalArgumentException("key can't be empty");
        return key;
    }

    @SuppressWarnings("removal")
    public static SecurityManager getSecurityManager() {
        return null;
    }

    @SuppressWarnings("removal")
    public static void setSecurityManager(SecurityManager manager) {
        if (manager != null) throw new UnsupportedOperationException("a security manager is not supported");
    }

    /** The streams are never a terminal. */
    public static java.io.Console console() {
        return null;
    }

    public static void load(String file) {
        throw new UnsatisfiedLinkError("cannot load " + file + ": native libraries are not supported");
    }

    public static void loadLibrary(String name) {
        load(name);
    }

    public static String mapLibraryName(String name) {
        return "lib" + Objects.requireNonNull(name) + ".so";
    }

    public static Logger getLogger(String name) {
        return new SystemLogger(name, null);
    }

    public static Logger getLogger(String name, ResourceBundle bundle) {
        return new SystemLogger(name, Objects.requireNonNull(bundle));
    }

    /** Its default methods are adopted from the JDK. */
    public interface Logger {
        enum Level {
            ALL(Integer.MIN_VALUE),
            TRACE(400),
            DEBUG(500),
            INFO(800),
            WARNING(900),
            ERROR(1000),
            OFF(Integer.MAX_VALUE);

            private final int severity;

            Level(int severity) {
                this.severity = severity;
            }

            public final String getName() {
                return name();
            }

            public final int getSeverity() {
                return severity;
            }
        }

        String getName();

        boolean isLoggable(Level level);

        void log(Level level, ResourceBundle bundle, String message, Throwable thrown);

        void log(Level level, ResourceBundle bundle, String format, Object... parameters);
    }
}
