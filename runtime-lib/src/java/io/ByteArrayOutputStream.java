package java.io;

import isaforge.runtime.Machine;
import java.nio.charset.Charset;
import java.util.Objects;

public class ByteArrayOutputStream extends OutputStream {
    protected byte[] buf;
    protected int count;

    public ByteArrayOutputStream() {
        this(32);
    }

    public ByteArrayOutputStream(int capacity) {
        if (capacity < 0) throw new IllegalArgumentException("Negative initial size: " + capacity);
        buf = new byte[capacity];
    }

    @Override
    public synchronized void write(int value) {
        makeRoom(1);
        buf[count++] = (byte) value;
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        makeRoom(length);
        System.arraycopy(bytes, offset, buf, count, length);
        count += length;
    }

    public void writeBytes(byte[] bytes) {
        write(bytes, 0, bytes.length);
    }

    private void makeRoom(int extra) {
        if (extra > buf.length - count) buf = resized(Math.max(2 * buf.length, count + extra));
    }

    private byte[] resized(int size) {
        byte[] copy = new byte[size];
        Machine.copyWords(buf, 0, copy, 0, Math.min(size, buf.length));
        return copy;
    }

    public synchronized void writeTo(OutputStream out) throws IOException {
        out.write(buf, 0, count);
    }

    public synchronized void reset() {
        count = 0;
    }

    public synchronized int size() {
        return count;
    }

    public synchronized byte[] toByteArray() {
        return resized(count);
    }

    @Override
    public synchronized String toString() {
        return new String(buf, 0, count);
    }

    public synchronized String toString(String charset) throws UnsupportedEncodingException {
        return new String(buf, 0, count, charset);
    }

    public synchronized String toString(Charset charset) {
        return new String(buf, 0, count, charset);
    }

    public synchronized String toString(int highByte) {
        return new String(buf, highByte, 0, count);
    }
}
