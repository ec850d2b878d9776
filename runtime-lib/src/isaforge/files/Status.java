package isaforge.files;

import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;

/** What the device knows of a name. Of the times, that is only the last change. */
public final class Status implements BasicFileAttributes {
    private static final int FILE = 0;
    private static final int FOLDER = 1;
    private static final int LINK = 2;
    private static final int OTHER = 3;

    static final int READABLE = 4;
    static final int WRITABLE = 2;
    static final int EXECUTABLE = 1;

    /** Or the failure. */
    final int kind;
    private final long size;
    public final long modifiedMillis;
    private final int permissions;

    public Status(String path, boolean followsLink) {
        long[] numbers = {FileDevice.STATUS, followsLink ? 1 : 0, 0, 0};
        kind = (int) FileDevice.request(numbers, path, null);
        size = exists() ? numbers[1] : 0;
        modifiedMillis = numbers[2];
        permissions = (int) numbers[3];
    }

    public boolean exists() {
        return kind >= 0;
    }

    public boolean allows(int uses) {
        return exists() && (permissions & uses) == uses;
    }

    @Override
    public boolean isRegularFile() {
        return kind == FILE;
    }

    @Override
    public boolean isDirectory() {
        return kind == FOLDER;
    }

    @Override
    public boolean isSymbolicLink() {
        return kind == LINK;
    }

    @Override
    public boolean isOther() {
        return kind == OTHER;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public FileTime lastModifiedTime() {
        return FileTime.fromMillis(modifiedMillis);
    }

    @Override
    public FileTime lastAccessTime() {
        return lastModifiedTime();
    }

    @Override
    public FileTime creationTime() {
        return lastModifiedTime();
    }

    @Override
    public Object fileKey() {
        return null;
    }
}
