package sun.nio.fs;

import isaforge.files.FolderSystem;
import java.nio.file.FileSystem;

/** The way by which the JDK's own classes reach the file system. */
public final class DefaultFileSystemProvider {
    private DefaultFileSystemProvider() {}

    public static FileSystem theFileSystem() {
        return FolderSystem.INSTANCE;
    }
}
