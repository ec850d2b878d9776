package java.nio.file;

import isaforge.files.FolderSystem;

public final class FileSystems {
    public static FileSystem getDefault() {
        return FolderSystem.INSTANCE;
    }
}
