package isaforge.math;

public final class Bits {
    private Bits() {}

    /** The position of the highest set bit, counted from 1; 0 if there is none. */
    public static int length(long value) {
        int high = (int) (value >> 32);
        int word = high != 0 ? high : (int) value;
        int length = high != 0 ? 32 : 0;
        for (int half = 16; half > 0; half >>= 1) {
            if (word >>> half != 0) {
                word >>>= half;
                length += half;
            }
        }
        return length + word;
    }

    /** The upper half of an unsigned 128-bit product. */
    public static long productHigh(long left, long right) {
        long leftLow = left & 0xffffffffL;
        long rightLow = right & 0xffffffffL;
        long first = (left >>> 32) * rightLow + (leftLow * rightLow >>> 32);
        long second = leftLow * (right >>> 32) + (first & 0xffffffffL);
        return (left >>> 32) * (right >>> 32) + (first >>> 32) + (second >>> 32);
    }
}
