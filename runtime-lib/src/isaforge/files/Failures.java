package isaforge.files;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** The file device's failures, in the words and exceptions that the JVM has for them on Linux. */
public final class Failures {
    private Failures() {}

    static final int NOT_GRANTED = -1;
    static final int MISSING = -2;
    static final int DENIED = -3;
    public static final int EXISTS = -4;
    static final int NOT_FOLDER = -5;
    static final int NOT_EMPTY = -7;
    static final int NOT_OPEN = -11;

    private static final String[] TEXTS = {
        "No such file or directory: no folder was granted with --dir", "No such file or directory",
        "Permission denied", "File exists", "Not a directory", "Is a directory", "Directory not empty",
        "Too many open files", "No space left on device", "Invalid argument", "Bad file descriptor",
        "File name too long", "Input/output error",
    };

    static String describe(long failure) {
        return TEXTS[(int) ~failure];
    }

    public static long check(long result) throws IOException {
        if (result < 0) throw new IOException(describe(result));
        return result;
    }

    static int check(int result, Object path, Object otherPath) throws FileSystemException {
        if (result >= 0) return result;
        String file = path.toString();
        String other = otherPath == null ? null : otherPath.toString();
        throw switch (result) {
            case NOT_GRANTED -> new NoSuchFileException(file, other, "no folder was granted with --dir");
            case MISSING -> new NoSuchFileException(file, other, null);
            case DENIED -> new AccessDeniedException(file, other, null);
            case EXISTS -> new FileAlreadyExistsException(file, other, null);
            case NOT_EMPTY -> new DirectoryNotEmptyException(file);
            default -> new FileSystemException(file, other, describe(result));
        };
    }
}
