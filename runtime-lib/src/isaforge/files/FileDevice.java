package isaforge.files;

import isaforge.runtime.Devices;
import isaforge.runtime.Machine;

/** The operations of the file device. A negative result is one of {@link Failures}. */
public final class FileDevice {
    private FileDevice() {}

    static final int OPEN = 0;
    static final int CLOSE = 1;
    static final int READ = 2;
    static final int WRITE = 3;
    static final int SEEK = 4;
    static final int SIZE = 5;
    static final int RESIZE = 6;
    static final int STATUS = 7;
    private static final int LIST = 8;
    private static final int REAL_NAME = 9;
    private static final int MAKE_FOLDER = 10;
    private static final int REMOVE = 11;
    private static final int RENAME = 12;
    private static final int SET_MODIFIED = 13;

    /** The device leaves its results in numbers. */
    static long request(long[] numbers, String path, Object data) {
        Object[] request = {numbers, path == null ? null : path.toCharArray(), data};
        // The device gets only a number, so the monitor is what keeps the request from being collected.
        synchronized (request) {
            Machine.write(Devices.FILE_REQUEST, Machine.handleOf(request));
        }
        return numbers[0];
    }

    static int onPath(int operation, String path, long argument, Object data) {
        return (int) request(new long[] {operation, argument, 0, 0}, path, data);
    }

    /** The absolute name of the working directory. The granted folder is the root. */
    public static String workingFolder() {
        String name = realName(".").text;
        return name == null ? "/" : "/".concat(name);
    }

    public static int makeFolder(String path) {
        return onPath(MAKE_FOLDER, path, 0, null);
    }

    public static int remove(String path) {
        return onPath(REMOVE, path, 0, null);
    }

    public static int rename(String path, String newPath) {
        return onPath(RENAME, path, 0, newPath.toCharArray());
    }

    public static int setModified(String path, long millis) {
        return onPath(SET_MODIFIED, path, millis, null);
    }

    /** Makes an empty file, unless the name is taken. */
    public static int create(String path) {
        int number = onPath(OPEN, path, OpenFile.NEW, null);
        return number < 0 ? number : onPath(CLOSE, null, number, null);
    }

    /** A text, or else the failure. */
    public static final class Answer {
        public final int failure;
        public final String text;

        private Answer(int operation, String path) {
            char[] units = new char[256];
            int length;
            while ((length = onPath(operation, path, 0, units)) > units.length) units = new char[length];
            failure = Math.min(length, 0);
            text = length < 0 ? null : new String(units, 0, length);
        }
    }

    /** The names, with slashes between them. */
    public static Answer list(String path) {
        return new Answer(LIST, path);
    }

    /** Without the first slash. */
    public static Answer realName(String path) {
        return new Answer(REAL_NAME, path);
    }
}
