package java.util.zip;

import java.nio.ByteBuffer;

/** What Inflater and Deflater have in common. */
abstract class Transformer {
    final boolean isRaw;
    ByteBuffer input = ByteBuffer.allocate(0);
    long bytesRead;
    long bytesWritten;
    private boolean isEnded;

    Transformer(boolean isRaw) {
        this.isRaw = isRaw;
    }

    public abstract void setDictionary(ByteBuffer dictionary);

    public void setDictionary(byte[] dictionary, int offset, int length) {
        setDictionary(wrap(dictionary, offset, length));
    }

    public void setDictionary(byte[] dictionary) {
        setDictionary(ByteBuffer.wrap(dictionary));
    }

    public void setInput(ByteBuffer bytes) {
        input = java.util.Objects.requireNonNull(bytes);
    }

    public void setInput(byte[] bytes, int offset, int length) {
        input = wrap(bytes, offset, length);
    }

    public void setInput(byte[] bytes) {
        input = ByteBuffer.wrap(bytes);
    }

    public boolean needsInput() {
        return !input.hasRemaining();
    }

    public long getBytesRead() {
        checkOpen();
        return bytesRead;
    }

    public long getBytesWritten() {
        checkOpen();
        return bytesWritten;
    }

    public int getTotalIn() {
        return (int) getBytesRead();
    }

    public int getTotalOut() {
        return (int) getBytesWritten();
    }

    public void reset() {
        checkOpen();
        input = ByteBuffer.allocate(0);
        bytesRead = 0;
        bytesWritten = 0;
    }

    public void end() {
        isEnded = true;
    }

    public void close() {
        end();
    }

    final void checkOpen() {
        if (isEnded) throw new NullPointerException((this instanceof Inflater ? "In" : "De") + "flater has been closed");
    }

    static ByteBuffer wrap(byte[] bytes, int offset, int length) {
        if (offset < 0 || length < 0 || offset > bytes.length - length) throw new ArrayIndexOutOfBoundsException();
        return ByteBuffer.wrap(bytes, offset, length);
    }
}
