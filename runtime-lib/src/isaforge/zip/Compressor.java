package isaforge.zip;

import static isaforge.zip.Deflate.*;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Writes DEFLATE with greedy matches and the fixed codes, or stored where that is shorter. Blocks share no matches. */
public final class Compressor {
    private static final int HASH_SIZE = 1 << 12;
    private static final int MAX_TRIES = 16;
    private static final int HEADER = 0x7880;

    private final boolean isRaw;
    private final byte[] block = new byte[WINDOW];
    private final ByteArrayOutputStream written = new ByteArrayOutputStream();
    private int size;
    private int bits;
    private int bitCount;
    private boolean isStarted;
    private boolean hasDictionary;
    public int adler = 1;

    public Compressor(boolean isRaw) {
        this.isRaw = isRaw;
    }

    /** The stream names the dictionary, though no match refers to it. */
    public void setDictionary(ByteBuffer dictionary) {
        if (isStarted && !isRaw) throw new IllegalArgumentException();
        hasDictionary = true;
        while (dictionary.hasRemaining()) adler = Checksums.adler(adler, dictionary.get());
    }

    /** Takes input until a block is full and has been written. */
    public void add(ByteBuffer input, boolean stores) {
        start();
        int count = Math.min(input.remaining(), block.length - size);
        input.get(block, size, count);
        if (!isRaw) adler = Checksums.adler(adler, block, size, count);
        size += count;
        if (size == block.length) writeBlock(false, stores);
    }

    /** Ends with an empty stored block, so that all input so far can be read back. */
    public void flush(boolean stores) {
        if (size > 0) writeBlock(false, stores);
        writeBlock(false, true);
    }

    public void finish(boolean stores) {
        writeBlock(true, stores);
        put(0, -bitCount & 7);
        if (!isRaw) putBigEndian(adler, 4);
    }

    public ByteBuffer takeOutput() {
        byte[] bytes = written.toByteArray();
        written.reset();
        return ByteBuffer.wrap(bytes);
    }

    private void start() {
        if (!isStarted && !isRaw) {
            int header = HEADER | (hasDictionary ? HAS_DICTIONARY : 0);
            putBigEndian(header + 31 - header % 31, 2);
            if (hasDictionary) putBigEndian(adler, 4);
            adler = 1;
        }
        isStarted = true;
    }

    private void writeBlock(boolean isLast, boolean stores) {
        put(isLast ? 1 : 0, 1);
        int mark = written.size();
        int oldBits = bits;
        int oldBitCount = bitCount;
        if (!stores) writeMatches();
        if (stores || written.size() - mark > size + 4) {
            byte[] before = written.toByteArray();
            written.reset();
            written.write(before, 0, mark);
            bits = oldBits;
            bitCount = oldBitCount;
            writeStored();
        }
        size = 0;
    }

    private void writeStored() {
        put(0, 2);
        put(0, -bitCount & 7);
        put(size, 16);
        put(~size & 0xffff, 16);
        written.write(block, 0, size);
    }

    private void writeMatches() {
        put(1, 2);
        int[] latest = new int[HASH_SIZE];
        int[] previous = new int[size];
        Arrays.fill(latest, -1);
        for (int at = 0, covered = 0; at < size; at++) {
            previous[at] = -1;
            if (at + MIN_MATCH <= size) {
                int hash = (block[at] * 961 + block[at + 1] * 31 + block[at + 2]) & HASH_SIZE - 1;
                previous[at] = latest[hash];
                latest[hash] = at;
            }
            if (at == covered) covered += writeLongestMatch(at, previous);
        }
        putSymbol(END_OF_BLOCK);
    }

    /** Gives the number of bytes covered: one, if there is only a literal to write. */
    private int writeLongestMatch(int at, int[] previous) {
        int limit = Math.min(MAX_MATCH, size - at);
        int best = 0;
        int distance = 0;
        for (int from = previous[at], tries = 0; from >= 0 && best < limit && tries < MAX_TRIES; tries++) {
            int length = 0;
            while (length < limit && block[from + length] == block[at + length]) length++;
            if (length > best) {
                best = length;
                distance = at - from;
            }
            from = previous[from];
        }
        if (best < MIN_MATCH) {
            putSymbol(block[at] & 0xff);
            return 1;
        }
        int code = LENGTH_CODES - 1;
        while (lengthBase(code) > best) code--;
        putSymbol(FIRST_LENGTH + code);
        put(best - lengthBase(code), lengthBits(code));
        code = DISTANCE_CODES - 1;
        while (distanceBase(code) > distance) code--;
        putCode(code, 5);
        put(distance - distanceBase(code), distanceBits(code));
        return best;
    }

    private void putSymbol(int symbol) {
        int offset = symbol < 144 ? 0x30 : symbol < 256 ? 0x190 - 144 : symbol < 280 ? -256 : 0xc0 - 280;
        putCode(symbol + offset, fixedLength(symbol));
    }

    private void putCode(int code, int length) {
        put(Integer.reverse(code) >>> 32 - length, length);
    }

    private void putBigEndian(int value, int bytes) {
        for (int i = bytes - 1; i >= 0; i--) put(value >>> 8 * i & 0xff, 8);
    }

    private void put(int value, int count) {
        bits |= value << bitCount;
        for (bitCount += count; bitCount >= 8; bitCount -= 8, bits >>>= 8) written.write(bits);
    }
}
