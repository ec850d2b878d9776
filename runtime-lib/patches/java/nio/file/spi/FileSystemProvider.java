package java.nio.file.spi;

import java.util.List;

public abstract class FileSystemProvider {
    public static List<FileSystemProvider> installedProviders() {
        return List.of(java.nio.file.FileSystems.getDefault().provider());
    }
}
