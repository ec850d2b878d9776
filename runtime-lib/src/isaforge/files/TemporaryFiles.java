package isaforge.files;

import java.io.File;
import java.io.IOException;

/** Names for temporary files. Whoever takes one creates it exclusively, so they need not be secret. */
public final class TemporaryFiles {
    private TemporaryFiles() {}

    private static long state;

    public static synchronized String nextName(String prefix, String suffix) {
        state = state * 0x5851f42d4c957f2dL + 0x14057b7ef767814fL;
        return prefix + (state >>> 1) + suffix;
    }

    public static String folder() {
        return System.getProperty("java.io.tmpdir");
    }

    public static File create(String prefix, String suffix, File folder) throws IOException {
        if (prefix.length() < 3) {
            throw new IllegalArgumentException("Prefix string \"" + prefix + "\" too short: length must be at least 3");
        }
        while (true) {
            String name = nextName(new File(prefix).getName(), suffix == null ? ".tmp" : suffix);
            File file = new File(folder == null ? new File(folder()) : folder, name);
            if (!file.getName().equals(name)) throw new IOException("Unable to create temporary file, " + file);
            if (file.createNewFile()) return file;
        }
    }
}
