package isaforge.reflect;

import isaforge.files.FileDevice;
import java.util.Properties;

/** The system properties. They move into a Properties object only when one is asked for, as that takes the JDK. */
public class SystemProperties {
    /** Stands for the working directory, which only the run knows. It is told by identity. */
    private static final String WORKING_FOLDER = new String(".");

    /** UNSET_KEY, in the linker's constant-arguments.ts, must match none of these keys. */
    private static final String[] DEFAULTS = {
        "file.encoding", "UTF-8",
        "file.separator", "/",
        "java.class.path", "",
        "java.class.version", "61.0",
        "java.home", "/",
        "java.io.tmpdir", "/",
        "java.specification.version", "17",
        "java.vendor", "isaforge",
        "java.version", "17",
        "java.vm.name", "isaforge",
        "line.separator", "\n",
        "native.encoding", "UTF-8",
        "os.arch", "doja",
        "os.name", "isaforge",
        "os.version", "1",
        "path.separator", ":",
        "sun.jnu.encoding", "UTF-8",
        "user.dir", WORKING_FOLDER,
        "user.home", "/",
        "user.language", "en",
        "user.name", "user",
    };

    public static SystemProperties current = new SystemProperties();

    /** Keys and values in turn. A cleared key has the value null. */
    private String[] entries = DEFAULTS.clone();

    public synchronized String get(String key) {
        int index = indexOf(key);
        return index < entries.length ? valueAt(index) : null;
    }

    /** Clears the key if the value is null. Gives the old value. */
    public synchronized String set(String key, String value) {
        Changes.mayExist = true;
        int index = indexOf(key);
        if (index == entries.length) {
            String[] longer = new String[index + 2];
            System.arraycopy(entries, 0, longer, 0, index);
            longer[index] = key;
            entries = longer;
        }
        String old = valueAt(index);
        entries[index + 1] = value;
        return old;
    }

    /** For the program, which may change them. */
    public static Properties share() {
        Changes.mayExist = true;
        return current.asProperties();
    }

    public synchronized Properties asProperties() {
        if (current != this) return current.asProperties();
        Properties properties = new Properties();
        for (int i = 0; i < entries.length; i += 2) {
            if (entries[i + 1] != null) properties.setProperty(entries[i], valueAt(i));
        }
        current = new Shared(properties);
        return properties;
    }

    /** Null brings back the defaults. */
    public static void replace(Properties properties) {
        Changes.mayExist = true;
        current = properties == null ? new SystemProperties() : new Shared(properties);
    }

    private String valueAt(int index) {
        String value = entries[index + 1];
        return value == WORKING_FOLDER ? FileDevice.workingFolder() : value;
    }

    private int indexOf(String key) {
        int index = 0;
        while (index < entries.length && !entries[index].equals(key)) index += 2;
        return index;
    }

    /** In a program that sets no property, the linker sees that one without a default is always null. */
    public static final class Changes {
        private static boolean mayExist;

        private Changes() {}

        public static String ifSet(String key) {
            return mayExist ? current.get(key) : null;
        }
    }

    private static final class Shared extends SystemProperties {
        private final Properties properties;

        Shared(Properties properties) {
            this.properties = properties;
        }

        @Override
        public String get(String key) {
            return properties.getProperty(key);
        }

        @Override
        public String set(String key, String value) {
            return (String) (value == null ? properties.remove(key) : properties.setProperty(key, value));
        }

        @Override
        public Properties asProperties() {
            return properties;
        }
    }
}
