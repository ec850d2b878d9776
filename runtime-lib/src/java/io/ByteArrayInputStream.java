package java.io;

import java.util.Objects;

public class ByteArrayInputStream extends InputStream {
    protected byte[] buf;
    protected int pos;
    protected int mark;
    protected int count;

    public ByteArrayInputStream(byte[] bytes) {
        this(bytes, 0, bytes.length);
    }

    public ByteArrayInputStream(byte[] bytes, int offset, int length) {
        buf = bytes;
        pos = offset;
        mark = offset;
        count = Math.min(offset + length, bytes.length);
    }

    @Override
    public synchronized int read() {
        return pos < count ? buf[pos++] & 0xff : -1;
    }

    @Override
    public synchronized int read(byte[] target, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, target.length);
        if (pos >= count) return -1;
        int taken = Math.min(length, count - pos);
        System.arraycopy(buf, pos, target, offset, taken);
        pos += taken;
        return taken;
    }

    @Override
    public synchronized byte[] readAllBytes() {
        byte[] rest = new byte[Math.max(count - pos, 0)];
        read(rest, 0, rest.length);
        return rest;
    }

    @Override
    public int readNBytes(byte[] target, int offset, int length) {
        return Math.max(read(target, offset, length), 0);
    }

    @Override
    public synchronized long transferTo(OutputStream out) throws IOException {
        int length = count - pos;
        out.write(buf, pos, length);
        pos = count;
        return length;
    }

    @Override
    public synchronized long skip(long wanted) {
        int skipped = (int) Math.max(Math.min(wanted, count - pos), 0);
        pos += skipped;
        return skipped;
    }

    @Override
    public synchronized int available() {
        return count - pos;
    }

    @Override
    public boolean markSupported() {
        return true;
    }

    @Override
    public void mark(int readLimit) {
        mark = pos;
    }

    @Override
    public synchronized void reset() {
        pos = mark;
    }
}
