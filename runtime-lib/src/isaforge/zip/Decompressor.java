package isaforge.zip;

import static isaforge.zip.Deflate.*;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.DataFormatException;

/**
 * Undoes DEFLATE in steps of at most 48 bits. A step that runs out of input has changed nothing, and is tried again
 * from the bits that it had fetched. No byte is fetched before it is needed, so what follows the stream stays unread.
 */
public final class Decompressor {
    private enum State { HEADER, DICTIONARY, BLOCK, STORED, LENGTH_CODE, LENGTHS, SYMBOLS, TRAILER, FINISHED }

    private static final class Starved extends Exception {
        Starved() {
            super(null, null, false, false);
        }
    }

    /** A canonical Huffman code: how many codes there are of each length, and the symbols in their order. */
    private static final class Code {
        final int[] counts = new int[16];
        final int[] symbols;

        Code(int[] lengths, int start, int end) throws DataFormatException {
            symbols = new int[end - start];
            for (int length = 1, filled = 0, free = 1; length < counts.length; length++) {
                for (int i = start; i < end; i++) {
                    if (lengths[i] != length) continue;
                    symbols[filled++] = i - start;
                    counts[length]++;
                }
                free = 2 * free - counts[length];
                check(free >= 0, "invalid code lengths set");
            }
        }
    }

    private static final int[] LENGTH_ORDER = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};

    private final boolean isRaw;
    private final byte[] window = new byte[WINDOW];
    private State state;
    private ByteBuffer input;
    private long bits;
    private int fetchedBits;
    private int usedBits;
    private long position;
    private boolean isLastBlock;
    private int[] lengths;
    private int lengthsRead;
    private int literalCount;
    private int distanceCount;
    private Code literals;
    private Code distances;
    /** The items left in the present state, or the bytes left of a match. */
    private int remaining;
    private int distance;
    public boolean isOutputFull;
    public int adler = 1;

    public Decompressor(boolean isRaw) {
        this.isRaw = isRaw;
        state = isRaw ? State.BLOCK : State.HEADER;
    }

    public boolean isFinished() {
        return state == State.FINISHED;
    }

    public boolean needsDictionary() {
        return state == State.DICTIONARY;
    }

    public void setDictionary(ByteBuffer dictionary) {
        int sum = 1;
        for (int i = dictionary.position(); i < dictionary.limit(); i++) sum = Checksums.adler(sum, dictionary.get(i));
        if (!isRaw && !(needsDictionary() && sum == adler)) throw new IllegalArgumentException();
        while (dictionary.hasRemaining()) window[(int) position++ & WINDOW - 1] = dictionary.get();
        if (isRaw) return;
        adler = 1;
        state = State.BLOCK;
    }

    public void run(ByteBuffer from, ByteBuffer to) throws DataFormatException {
        input = from;
        try {
            while (step(to)) {
                bits >>>= usedBits;
                fetchedBits -= usedBits;
                usedBits = 0;
            }
        } catch (Starved e) {
            // The caller sees that the input is used up.
        } finally {
            usedBits = 0;
            isOutputFull = !to.hasRemaining();
        }
    }

    private boolean step(ByteBuffer to) throws Starved, DataFormatException {
        switch (state) {
            case HEADER -> readHeader();
            case BLOCK -> startBlock();
            case LENGTH_CODE -> readLengthCode();
            case LENGTHS -> readLengths();
            case STORED -> {
                if (remaining == 0) return endBlock();
                if (!to.hasRemaining()) return false;
                put(to, take(8));
                remaining--;
            }
            case SYMBOLS -> {
                return readSymbol(to);
            }
            case TRAILER -> {
                take(fetchedBits % 8);
                check(takeWord() == adler, "incorrect data check");
                state = State.FINISHED;
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private void readHeader() throws Starved, DataFormatException {
        int method = take(8);
        int flags = take(8);
        check((method << 8 | flags) % 31 == 0, "incorrect header check");
        check((method & 0xf) == METHOD, "unknown compression method");
        check(method >> 4 < 8, "invalid window size");
        if ((flags & HAS_DICTIONARY) != 0) adler = takeWord();
        state = (flags & HAS_DICTIONARY) != 0 ? State.DICTIONARY : State.BLOCK;
    }

    private void startBlock() throws Starved, DataFormatException {
        isLastBlock = take(1) == 1;
        int type = take(2);
        check(type < 3, "invalid block type");
        if (type == 0) {
            take((fetchedBits - usedBits) % 8);
            int size = take(16);
            check((size ^ take(16)) == 0xffff, "invalid stored block lengths");
            remaining = size;
            state = State.STORED;
        } else if (type == 1) {
            literalCount = 288;
            lengths = new int[literalCount + 32];
            for (int i = 0; i < lengths.length; i++) lengths[i] = i < literalCount ? fixedLength(i) : 5;
            startSymbols();
        } else {
            literalCount = FIRST_LENGTH + take(5);
            distanceCount = 1 + take(5);
            remaining = 4 + take(4);
            boolean fits = literalCount <= FIRST_LENGTH + LENGTH_CODES && distanceCount <= DISTANCE_CODES;
            check(fits, "too many length or distance symbols");
            lengths = new int[LENGTH_ORDER.length];
            lengthsRead = 0;
            state = State.LENGTH_CODE;
        }
    }

    private void readLengthCode() throws Starved, DataFormatException {
        lengths[LENGTH_ORDER[lengthsRead]] = take(3);
        if (++lengthsRead < remaining) return;
        literals = new Code(lengths, 0, lengths.length);
        lengths = new int[literalCount + distanceCount];
        lengthsRead = 0;
        state = State.LENGTHS;
    }

    private void readLengths() throws Starved, DataFormatException {
        int symbol = decode(literals, "invalid code lengths set");
        int count = symbol < 16 ? 1 : symbol == 16 ? 3 + take(2) : symbol == 17 ? 3 + take(3) : 11 + take(7);
        check(lengthsRead + count <= lengths.length && (symbol != 16 || lengthsRead > 0), "invalid bit length repeat");
        int length = symbol < 16 ? symbol : symbol == 16 ? lengths[lengthsRead - 1] : 0;
        Arrays.fill(lengths, lengthsRead, lengthsRead + count, length);
        lengthsRead += count;
        if (lengthsRead == lengths.length) startSymbols();
    }

    private void startSymbols() throws DataFormatException {
        literals = new Code(lengths, 0, literalCount);
        distances = new Code(lengths, literalCount, lengths.length);
        remaining = 0;
        state = State.SYMBOLS;
    }

    private boolean readSymbol(ByteBuffer to) throws Starved, DataFormatException {
        for (; remaining > 0; remaining--) {
            if (!to.hasRemaining()) return false;
            put(to, window[(int) position - distance & WINDOW - 1]);
        }
        int symbol = decode(literals, "invalid literal/length code");
        if (symbol == END_OF_BLOCK) return endBlock();
        if (symbol < END_OF_BLOCK) {
            if (!to.hasRemaining()) return false;
            put(to, symbol);
            return true;
        }
        int code = symbol - FIRST_LENGTH;
        check(code < LENGTH_CODES, "invalid literal/length code");
        int length = lengthBase(code) + take(lengthBits(code));
        code = decode(distances, "invalid distance code");
        check(code < DISTANCE_CODES, "invalid distance code");
        distance = distanceBase(code) + take(distanceBits(code));
        check(distance <= position, "invalid distance too far back");
        remaining = length;
        return true;
    }

    private boolean endBlock() {
        state = !isLastBlock ? State.BLOCK : isRaw ? State.FINISHED : State.TRAILER;
        return true;
    }

    private void put(ByteBuffer to, int value) {
        to.put((byte) value);
        window[(int) position++ & WINDOW - 1] = (byte) value;
        if (!isRaw) adler = Checksums.adler(adler, value);
    }

    private int decode(Code code, String complaint) throws Starved, DataFormatException {
        // `rank` is the place of the bits so far among the codes of their length.
        for (int length = 1, rank = 0, shorter = 0; length < code.counts.length; length++) {
            rank = 2 * rank + take(1);
            if (rank < code.counts[length]) return code.symbols[shorter + rank];
            rank -= code.counts[length];
            shorter += code.counts[length];
        }
        throw new DataFormatException(complaint);
    }

    private int take(int count) throws Starved {
        for (; fetchedBits < usedBits + count; fetchedBits += 8) {
            if (!input.hasRemaining()) throw new Starved();
            bits |= (input.get() & 0xffL) << fetchedBits;
        }
        usedBits += count;
        return (int) (bits >>> usedBits - count) & (1 << count) - 1;
    }

    private int takeWord() throws Starved {
        return Integer.reverseBytes(take(16) | take(16) << 16);
    }

    private static void check(boolean holds, String complaint) throws DataFormatException {
        if (!holds) throw new DataFormatException(complaint);
    }
}
