package java.io;

import isaforge.files.TemporaryFiles;

public class File {
    public static File createTempFile(String prefix, String suffix, File folder) throws IOException {
        return TemporaryFiles.create(prefix, suffix, folder);
    }
}
