package java.io;

import java.util.Objects;

public abstract class InputStream implements Closeable {
    private static final int CHUNK_BYTES = 512;

    public InputStream() {}

    public static InputStream nullInputStream() {
        return new InputStream() {
            private boolean closed;

            @Override
            public int read() throws IOException {
                if (closed) throw new IOException("Stream closed");
                return -1;
            }

            @Override
            public void close() {
                closed = true;
            }
        };
    }

    public abstract int read() throws IOException;

    public int read(byte[] target) throws IOException {
        return read(target, 0, target.length);
    }

    public int read(byte[] target, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, target.length);
        int count = 0;
        try {
            for (; count < length; count++) {
                int value = read();
                if (value == -1) return count == 0 ? -1 : count;
                target[offset + count] = (byte) value;
            }
        } catch (IOException exception) {
            // After the first byte, a failure only ends this call early.
            if (count == 0) throw exception;
        }
        return count;
    }

    public byte[] readAllBytes() throws IOException {
        return readNBytes(Integer.MAX_VALUE);
    }

    public byte[] readNBytes(int length) throws IOException {
        if (length < 0) throw new IllegalArgumentException("len < 0");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        pump(bytes, length);
        return bytes.toByteArray();
    }

    public int readNBytes(byte[] target, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, target.length);
        int total = 0;
        while (total < length) {
            int count = read(target, offset + total, length - total);
            if (count < 0) break;
            total += count;
        }
        return total;
    }

    public long transferTo(OutputStream out) throws IOException {
        return pump(Objects.requireNonNull(out, "out"), Long.MAX_VALUE);
    }

    public long skip(long count) throws IOException {
        return pump(null, count);
    }

    public void skipNBytes(long count) throws IOException {
        while (count > 0) {
            long skipped = skip(count);
            if (skipped < 0 || skipped > count) throw new IOException("Unable to skip exactly");
            if (skipped == 0 && read() == -1) throw new EOFException();
            count -= Math.max(skipped, 1);
        }
    }

    /** Reads up to `limit` bytes, passes them on if there is a stream to take them, and gives their number. */
    private long pump(OutputStream out, long limit) throws IOException {
        byte[] chunk = new byte[CHUNK_BYTES];
        long total = 0;
        while (total < limit) {
            int count = read(chunk, 0, (int) Math.min(CHUNK_BYTES, limit - total));
            if (count < 0) break;
            if (out != null) out.write(chunk, 0, count);
            total += count;
        }
        return total;
    }

    public int available() throws IOException {
        return 0;
    }

    public boolean markSupported() {
        return false;
    }

    public void mark(int readLimit) {}

    public void reset() throws IOException {
        throw new IOException("mark/reset not supported");
    }

    @Override
    public void close() throws IOException {}
}
