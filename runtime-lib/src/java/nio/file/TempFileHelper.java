package java.nio.file;

import isaforge.files.TemporaryFiles;
import java.io.IOException;
import java.nio.file.attribute.FileAttribute;

final class TempFileHelper {
    private TempFileHelper() {}

    static Path createTempFile(Path folder, String prefix, String suffix, FileAttribute<?>[] attributes)
            throws IOException {
        return Files.createFile(unusedPath(folder, prefix, suffix == null ? ".tmp" : suffix), attributes);
    }

    static Path createTempDirectory(Path folder, String prefix, FileAttribute<?>[] attributes) throws IOException {
        return Files.createDirectory(unusedPath(folder, prefix, ""), attributes);
    }

    private static Path unusedPath(Path folder, String prefix, String suffix) {
        if (folder == null) folder = Path.of(TemporaryFiles.folder());
        while (true) {
            String name = TemporaryFiles.nextName(prefix == null ? "" : prefix, suffix);
            if (name.contains("/")) throw new IllegalArgumentException("Invalid prefix or suffix");
            Path path = folder.resolve(name);
            if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) return path;
        }
    }
}
