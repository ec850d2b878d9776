package java.util.zip;

import isaforge.zip.Compressor;
import java.nio.ByteBuffer;

public class Deflater extends Transformer implements AutoCloseable {
    public static final int DEFLATED = 8;
    public static final int NO_COMPRESSION = 0;
    public static final int BEST_SPEED = 1;
    public static final int BEST_COMPRESSION = 9;
    public static final int DEFAULT_COMPRESSION = -1;
    public static final int DEFAULT_STRATEGY = 0;
    public static final int FILTERED = 1;
    public static final int HUFFMAN_ONLY = 2;
    public static final int NO_FLUSH = 0;
    public static final int SYNC_FLUSH = 2;
    public static final int FULL_FLUSH = 3;

    private Compressor stream;
    private ByteBuffer pending;
    private boolean stores;
    private boolean shouldFinish;
    private boolean isComplete;
    private long flushedBytes;

    public Deflater(int level, boolean nowrap) {
        super(nowrap);
        stores = level == NO_COMPRESSION;
        startStream();
    }

    public Deflater(int level) {
        this(level, false);
    }

    public Deflater() {
        this(DEFAULT_COMPRESSION);
    }

    private void startStream() {
        stream = new Compressor(isRaw);
        pending = stream.takeOutput();
        shouldFinish = false;
        isComplete = false;
        flushedBytes = 0;
    }

    @Override
    public void setDictionary(ByteBuffer dictionary) {
        checkOpen();
        stream.setDictionary(dictionary);
    }

    public void setStrategy(int strategy) {
        if (strategy < DEFAULT_STRATEGY || strategy > HUFFMAN_ONLY) throw new IllegalArgumentException();
    }

    public void setLevel(int level) {
        if (level < DEFAULT_COMPRESSION || level > BEST_COMPRESSION) {
            throw new IllegalArgumentException("invalid compression level");
        }
        stores = level == NO_COMPRESSION;
    }

    public void finish() {
        shouldFinish = true;
    }

    boolean shouldFinish() {
        return shouldFinish;
    }

    public boolean finished() {
        return isComplete && !pending.hasRemaining();
    }

    public int deflate(ByteBuffer output, int flush) {
        checkOpen();
        if (flush != NO_FLUSH && flush != SYNC_FLUSH && flush != FULL_FLUSH) throw new IllegalArgumentException();
        int start = output.position();
        while (output.hasRemaining() && (pending.hasRemaining() || refill(flush))) output.put(pending.get());
        bytesWritten += output.position() - start;
        return output.position() - start;
    }

    private boolean refill(int flush) {
        if (isComplete) return false;
        do {
            int start = input.position();
            stream.add(input, stores);
            bytesRead += input.position() - start;
            if (needsInput() && shouldFinish) {
                stream.finish(stores);
                isComplete = true;
            } else if (needsInput() && flush != NO_FLUSH && flushedBytes < bytesRead) {
                stream.flush(stores);
                flushedBytes = bytesRead;
            }
            pending = stream.takeOutput();
        } while (!pending.hasRemaining() && !needsInput());
        return pending.hasRemaining();
    }

    public int deflate(ByteBuffer output) {
        return deflate(output, NO_FLUSH);
    }

    public int deflate(byte[] output, int offset, int length, int flush) {
        return deflate(wrap(output, offset, length), flush);
    }

    public int deflate(byte[] output, int offset, int length) {
        return deflate(output, offset, length, NO_FLUSH);
    }

    public int deflate(byte[] output) {
        return deflate(output, 0, output.length);
    }

    public int getAdler() {
        return stream.adler;
    }

    @Override
    public void reset() {
        super.reset();
        startStream();
    }
}
