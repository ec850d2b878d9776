package java.io;

import isaforge.files.FolderChannel;
import isaforge.files.OpenFile;
import java.nio.channels.FileChannel;

public final class FileDescriptor {
    public static final FileDescriptor in = new FileDescriptor(new OpenFile(OpenFile.INPUT, false));
    public static final FileDescriptor out = new FileDescriptor(new OpenFile(OpenFile.OUTPUT, false));
    public static final FileDescriptor err = new FileDescriptor(new OpenFile(OpenFile.ERROR, false));

    final OpenFile file;
    private FileChannel channel;

    public FileDescriptor() {
        this(new OpenFile(OpenFile.CLOSED, false));
    }

    FileDescriptor(OpenFile file) {
        this.file = file;
    }

    public boolean valid() {
        return file.isOpen();
    }

    /** Every write has already gone to the host. */
    public void sync() throws SyncFailedException {
        if (!valid()) throw new SyncFailedException("sync failed");
    }

    synchronized FileChannel channel(boolean readable, boolean writable) {
        if (channel == null) channel = FolderChannel.of(file, readable, writable);
        return channel;
    }

    void close() throws IOException {
        if (channel != null) channel.close();
        file.close();
    }
}
