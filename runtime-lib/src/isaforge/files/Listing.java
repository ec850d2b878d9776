package isaforge.files;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;

/** The entries that a folder had when it was opened. */
final class Listing implements DirectoryStream<Path> {
    private final List<Path> entries = new ArrayList<>();
    private boolean taken;
    private boolean closed;

    Listing(Path folder, Filter<? super Path> filter) throws IOException {
        FileDevice.Answer names = FileDevice.list(FolderPath.textOf(folder));
        if (names.failure == Failures.NOT_FOLDER) throw new NotDirectoryException(folder.toString());
        Failures.check(names.failure, folder, null);
        for (String name : PathText.names(names.text)) {
            Path entry = folder.resolve(name);
            if (filter.accept(entry)) entries.add(entry);
        }
    }

    @Override
    public synchronized Iterator<Path> iterator() {
        if (closed) throw new IllegalStateException("Directory stream is closed");
        if (taken) throw new IllegalStateException("Iterator already obtained");
        taken = true;
        return Collections.unmodifiableList(entries).iterator();
    }

    @Override
    public synchronized void close() {
        closed = true;
    }
}
