package java.util.zip;

import isaforge.zip.Decompressor;
import java.nio.ByteBuffer;

public class Inflater extends Transformer implements AutoCloseable {
    private Decompressor stream;

    public Inflater(boolean nowrap) {
        super(nowrap);
        stream = new Decompressor(nowrap);
    }

    public Inflater() {
        this(false);
    }

    @Override
    public void setDictionary(ByteBuffer dictionary) {
        checkOpen();
        stream.setDictionary(dictionary);
    }

    public int getRemaining() {
        return input.remaining();
    }

    public boolean needsDictionary() {
        return stream.needsDictionary();
    }

    public boolean finished() {
        return stream.isFinished();
    }

    /** Later JDKs' streams ask this before they read more input. */
    boolean hasPendingOutput() {
        return stream.isOutputFull && !finished();
    }

    public int inflate(ByteBuffer output) throws DataFormatException {
        checkOpen();
        int inputStart = input.position();
        int outputStart = output.position();
        try {
            stream.run(input, output);
        } finally {
            bytesRead += input.position() - inputStart;
            bytesWritten += output.position() - outputStart;
        }
        return output.position() - outputStart;
    }

    public int inflate(byte[] output, int offset, int length) throws DataFormatException {
        return inflate(wrap(output, offset, length));
    }

    public int inflate(byte[] output) throws DataFormatException {
        return inflate(output, 0, output.length);
    }

    public int getAdler() {
        return stream.adler;
    }

    @Override
    public void reset() {
        super.reset();
        stream = new Decompressor(isRaw);
    }
}
