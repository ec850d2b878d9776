package isaforge.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.NonReadableChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Objects;

/** A channel on an open file, whose position it shares with the file's streams. */
public final class FolderChannel extends FileChannel {
    private static final int TRANSFER_BYTES = 8192;

    private final OpenFile file;
    private final boolean readable;
    private final boolean writable;

    FolderChannel(OpenFile file, boolean readable, boolean writable) {
        this.file = file;
        this.readable = readable;
        this.writable = writable;
    }

    /** For a stream, which may be closed already. */
    public static FileChannel of(OpenFile file, boolean readable, boolean writable) {
        FileChannel channel = new FolderChannel(file, readable, writable);
        try {
            if (!file.isOpen()) channel.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return channel;
    }

    private OpenFile file() throws ClosedChannelException {
        if (!file.isOpen()) throw new ClosedChannelException();
        return file;
    }

    private OpenFile source() throws ClosedChannelException {
        if (file.isOpen() && !readable) throw new NonReadableChannelException();
        return file();
    }

    private OpenFile sink() throws ClosedChannelException {
        if (file.isOpen() && !writable) throw new NonWritableChannelException();
        return file();
    }

    private static long notNegative(long value, String message) {
        if (value < 0) throw new IllegalArgumentException(message);
        return value;
    }

    private int transferAt(long position, ByteBuffer buffer, boolean writes) throws IOException {
        synchronized (file) {
            long before = file().position();
            file.seek(notNegative(position, "Negative position"));
            try {
                return writes ? write(buffer) : read(buffer);
            } finally {
                file.seek(before);
            }
        }
    }

    @Override
    protected void implCloseChannel() throws IOException {
        file.close();
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        if (target.isReadOnly()) throw new IllegalArgumentException("Read-only buffer");
        boolean direct = !target.hasArray();
        byte[] bytes = direct ? new byte[target.remaining()] : target.array();
        int count = source().read(bytes, direct ? 0 : target.arrayOffset() + target.position(), target.remaining());
        if (count > 0 && direct) target.put(bytes, 0, count);
        else if (count > 0) target.position(target.position() + count);
        return count;
    }

    @Override
    public int write(ByteBuffer source) throws IOException {
        OpenFile sink = sink();
        byte[] bytes = new byte[source.remaining()];
        source.get(bytes);
        sink.write(bytes, 0, bytes.length);
        return bytes.length;
    }

    @Override
    public long read(ByteBuffer[] targets, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, targets.length);
        long total = 0;
        for (int i = offset; i < offset + length; i++) {
            int count = read(targets[i]);
            if (count < 0) return total == 0 ? -1 : total;
            total += count;
        }
        return total;
    }

    @Override
    public long write(ByteBuffer[] sources, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, sources.length);
        long total = 0;
        for (int i = offset; i < offset + length; i++) total += write(sources[i]);
        return total;
    }

    @Override
    public int read(ByteBuffer target, long position) throws IOException {
        return transferAt(position, target, false);
    }

    @Override
    public int write(ByteBuffer source, long position) throws IOException {
        return transferAt(position, source, true);
    }

    @Override
    public long position() throws IOException {
        return file.appends ? size() : file().position();
    }

    @Override
    public FileChannel position(long position) throws IOException {
        file().seek(notNegative(position, null));
        return this;
    }

    @Override
    public long size() throws IOException {
        return file().size();
    }

    @Override
    public FileChannel truncate(long size) throws IOException {
        if (notNegative(size, "Negative size") < sink().size()) file.resize(size);
        if (file.position() > size) file.seek(size);
        return this;
    }

    @Override
    public void force(boolean withAttributes) throws IOException {
        // Every write has already gone to the host.
        file();
    }

    @Override
    public long transferTo(long position, long count, WritableByteChannel target) throws IOException {
        long total = 0;
        while (total < notNegative(count, null)) {
            ByteBuffer buffer = ByteBuffer.allocate((int) Math.min(count - total, TRANSFER_BYTES));
            if (read(buffer, position + total) <= 0) break;
            total += target.write(buffer.flip());
            if (buffer.hasRemaining()) break;
        }
        return total;
    }

    @Override
    public long transferFrom(ReadableByteChannel source, long position, long count) throws IOException {
        if (position > sink().size()) return 0;
        long total = 0;
        while (total < notNegative(count, null)) {
            ByteBuffer buffer = ByteBuffer.allocate((int) Math.min(count - total, TRANSFER_BYTES));
            if (source.read(buffer) <= 0) break;
            total += write(buffer.flip(), position + total);
        }
        return total;
    }

    @Override
    public MappedByteBuffer map(MapMode mode, long position, long size) {
        throw FolderSystem.lacks("mapped files");
    }

    @Override
    public FileLock lock(long position, long size, boolean shared) {
        throw FolderSystem.lacks("locks");
    }

    @Override
    public FileLock tryLock(long position, long size, boolean shared) {
        return lock(position, size, shared);
    }
}
