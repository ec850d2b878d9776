package isaforge.zip;

/** The facts of RFC 1950 and 1951 that both directions need. */
final class Deflate {
    static final int WINDOW = 1 << 15;
    static final int END_OF_BLOCK = 256;
    static final int FIRST_LENGTH = 257;
    static final int LENGTH_CODES = 29;
    static final int DISTANCE_CODES = 30;
    static final int MIN_MATCH = 3;
    static final int MAX_MATCH = 258;
    static final int METHOD = 8;
    static final int HAS_DICTIONARY = 0x20;

    private Deflate() {}

    static int lengthBits(int code) {
        return code < 8 || code == LENGTH_CODES - 1 ? 0 : code / 4 - 1;
    }

    static int lengthBase(int code) {
        if (code == LENGTH_CODES - 1) return MAX_MATCH;
        return MIN_MATCH + (code < 8 ? code : 4 + code % 4 << lengthBits(code));
    }

    static int distanceBits(int code) {
        return code < 4 ? 0 : code / 2 - 1;
    }

    static int distanceBase(int code) {
        return 1 + (code < 4 ? code : 2 + code % 2 << distanceBits(code));
    }

    /** The length of a symbol's code in a block with fixed codes. */
    static int fixedLength(int symbol) {
        return symbol < 144 ? 8 : symbol < 256 ? 9 : symbol < 280 ? 7 : 8;
    }
}
