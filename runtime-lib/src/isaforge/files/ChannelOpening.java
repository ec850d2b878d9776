package isaforge.files;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.util.Set;

/** Turns open options into one of the device's modes. */
final class ChannelOpening {
    private ChannelOpening() {}

    static FileChannel open(String path, Set<? extends OpenOption> options) throws IOException {
        boolean appends = options.contains(APPEND);
        boolean writes = appends || options.contains(WRITE);
        boolean empties = writes && options.contains(TRUNCATE_EXISTING);
        if (appends && options.contains(READ)) throw new IllegalArgumentException("READ + APPEND not allowed");
        if (appends && empties) throw new IllegalArgumentException("APPEND + TRUNCATE_EXISTING not allowed");
        if (options.contains(LinkOption.NOFOLLOW_LINKS) && new Status(path, false).isSymbolicLink()) {
            throw new IOException("Too many levels of symbolic links (NOFOLLOW_LINKS specified)");
        }

        boolean creates = options.contains(CREATE);
        if (writes && options.contains(CREATE_NEW)) Failures.check(FileDevice.create(path), path, null);
        if (appends && !creates) Failures.check(new Status(path, true).kind, path, null);
        int mode = appends ? OpenFile.APPEND : !writes ? OpenFile.READ : creates ? OpenFile.MODIFY : OpenFile.UPDATE;
        int number = Failures.check(FileDevice.onPath(FileDevice.OPEN, path, mode, null), path, null);
        OpenFile file = new OpenFile(number, appends);
        if (empties) file.resize(0);
        // An open file outlives its name.
        if (options.contains(DELETE_ON_CLOSE)) FileDevice.remove(path);
        return new FolderChannel(file, !writes || options.contains(READ), writes);
    }
}
