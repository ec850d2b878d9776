package java.io;

import isaforge.files.Failures;
import isaforge.files.FileDevice;
import isaforge.files.PathText;
import isaforge.files.Status;

/** What File asks of the platform: the granted folder, as the root of a Unix system with fixed permissions. */
final class DefaultFileSystem extends FileSystem {
    public static FileSystem getFileSystem() {
        return new DefaultFileSystem();
    }

    /** The device would take an empty name for the folder itself, so it gets one that no file has. */
    private static String nameOf(File file) {
        return file.getPath().isEmpty() ? "\0" : file.getPath();
    }

    private static Status statusOf(File file) {
        return new Status(nameOf(file), true);
    }

    public char getSeparator() {
        return '/';
    }

    public char getPathSeparator() {
        return ':';
    }

    public String normalize(String path) {
        return PathText.tidy(path);
    }

    public int prefixLength(String path) {
        return path.startsWith("/") ? 1 : 0;
    }

    public String resolve(String parent, String child) {
        return PathText.tidy(parent + "/" + child);
    }

    public String getDefaultParent() {
        return "/";
    }

    public String fromURIPath(String path) {
        return PathText.tidy(path);
    }

    public boolean isAbsolute(File file) {
        return file.getPath().startsWith("/");
    }

    public boolean isInvalid(File file) {
        return false;
    }

    public String resolve(File file) {
        return isAbsolute(file) ? file.getPath() : resolve(FileDevice.workingFolder(), file.getPath());
    }

    public String canonicalize(String path) {
        // Links are resolved in as much of the path as exists.
        for (int end = path.length(); end > 0; end = path.lastIndexOf('/', end - 1)) {
            String real = FileDevice.realName(path.substring(0, end)).text;
            if (real != null) return PathText.normalize("/" + real + path.substring(end));
        }
        return PathText.normalize(path);
    }

    public int getBooleanAttributes(File file) {
        Status status = statusOf(file);
        int kind = status.isRegularFile() ? BA_REGULAR : status.isDirectory() ? BA_DIRECTORY : 0;
        return kind | (status.exists() ? BA_EXISTS : 0) | (file.getName().startsWith(".") ? BA_HIDDEN : 0);
    }

    public boolean checkAccess(File file, int access) {
        return statusOf(file).allows(access);
    }

    public boolean setPermission(File file, int access, boolean enable, boolean ownerOnly) {
        return statusOf(file).exists() && checkAccess(file, access) == enable;
    }

    public boolean setReadOnly(File file) {
        return setPermission(file, ACCESS_WRITE, false, false);
    }

    public long getLastModifiedTime(File file) {
        return statusOf(file).modifiedMillis;
    }

    public boolean setLastModifiedTime(File file, long millis) {
        return FileDevice.setModified(nameOf(file), millis) == 0;
    }

    public long getLength(File file) {
        return statusOf(file).size();
    }

    public boolean createFileExclusively(String path) throws IOException {
        int result = FileDevice.create(path);
        return result != Failures.EXISTS && Failures.check(result) == 0;
    }

    public boolean delete(File file) {
        return FileDevice.remove(nameOf(file)) == 0;
    }

    public String[] list(File file) {
        String names = FileDevice.list(nameOf(file)).text;
        return names == null ? null : PathText.names(names).toArray(new String[0]);
    }

    public boolean createDirectory(File file) {
        return FileDevice.makeFolder(nameOf(file)) == 0;
    }

    public boolean rename(File file, File target) {
        return FileDevice.rename(nameOf(file), nameOf(target)) == 0;
    }

    public File[] listRoots() {
        return new File[] {new File("/")};
    }

    public long getSpace(File file, int kind) {
        return 0;
    }

    public int getNameMax(String path) {
        return 255;
    }

    public int compare(File left, File right) {
        return left.getPath().compareTo(right.getPath());
    }

    public int hashCode(File file) {
        return file.getPath().hashCode() ^ 1234321;
    }
}
