package isaforge.math;

/** A mutable natural number of any size, which remembers whether a division or shift has dropped anything. */
public final class Natural {
    private static final long WORD = 0xffffffffL;
    /** The largest power of five that fits in an int, and its exponent. */
    private static final int FIVES = 1220703125;
    private static final int FIVES_EXPONENT = 13;

    /** Least significant first, and zero from `size` on. */
    private int[] words = new int[6];
    private int size;
    private boolean inexact;

    public Natural(long value) {
        this(0, value);
    }

    Natural(long high, long low) {
        words[0] = (int) low;
        words[1] = (int) (low >> 32);
        words[2] = (int) high;
        words[3] = (int) (high >> 32);
        setSize(4);
    }

    public boolean isInexact() {
        return inexact;
    }

    /** Says that the true value lies a little above this one. */
    public void markInexact() {
        inexact = true;
    }

    public long toLong() {
        return (long) words[1] << 32 | words[0] & WORD;
    }

    public int bitLength() {
        return size == 0 ? 0 : 32 * (size - 1) + Bits.length(words[size - 1] & WORD);
    }

    public void multiplyAdd(int factor, int addend) {
        reserve(size + 1);
        long carry = addend;
        for (int i = 0; i <= size; i++) {
            carry += (words[i] & WORD) * factor;
            words[i] = (int) carry;
            carry >>>= 32;
        }
        setSize(size + 1);
    }

    /** Multiplies by 2^twos * 10^tens and rounds down. Either exponent may be negative. */
    public Natural scale(int twos, int tens) {
        twos += tens;
        // Whatever enlarges the number comes first, so that only the final fraction is lost.
        for (int rest = tens; rest > 0; rest -= FIVES_EXPONENT) multiplyAdd(powerOfFive(rest), 0);
        if (twos > 0) shiftLeft(twos);
        for (int rest = -tens; rest > 0; rest -= FIVES_EXPONENT) divide(powerOfFive(rest));
        if (twos < 0) shiftRight(-twos);
        return this;
    }

    private static int powerOfFive(int atMost) {
        if (atMost >= FIVES_EXPONENT) return FIVES;
        int power = 1;
        while (atMost-- > 0) power *= 5;
        return power;
    }

    private void divide(int divisor) {
        long rest = 0;
        for (int i = size - 1; i >= 0; i--) {
            rest = rest << 32 | words[i] & WORD;
            long quotient = rest / divisor;
            words[i] = (int) quotient;
            rest -= quotient * divisor;
        }
        inexact |= rest != 0;
        setSize(size);
    }

    private void shiftLeft(int bits) {
        int top = size + (bits >> 5);
        reserve(top + 1);
        for (int i = top; i >= 0; i--) words[i] = wordAtBit(32 * i - bits);
        setSize(top + 1);
    }

    private void shiftRight(int bits) {
        int whole = bits >> 5;
        for (int i = 0; i < whole && i < size; i++) inexact |= words[i] != 0;
        inexact |= (word(whole) & (1 << bits) - 1) != 0;
        for (int i = 0; i < size; i++) words[i] = wordAtBit(32 * i + bits);
        setSize(size);
    }

    /** Adds or subtracts. Gives true, and keeps the magnitude, if the result is negative. */
    boolean add(Natural other, boolean subtract) {
        int length = Math.max(size, other.size) + 1;
        reserve(length);
        int highest = length - 1;
        while (highest > 0 && words[highest] == other.word(highest)) highest--;
        boolean negative = subtract && (words[highest] & WORD) < (other.word(highest) & WORD);
        long carry = 0;
        for (int i = 0; i < length; i++) {
            long term = other.word(i) & WORD;
            long sum = (words[i] & WORD) + (subtract ? -term : term);
            carry += negative ? -sum : sum;
            words[i] = (int) carry;
            carry >>= 32;
        }
        setSize(length);
        return negative;
    }

    private int word(int index) {
        return index >= 0 && index < size ? words[index] : 0;
    }

    private int wordAtBit(int position) {
        int index = position >> 5;
        return (int) (((long) word(index + 1) << 32 | word(index) & WORD) >>> (position & 31));
    }

    private void reserve(int capacity) {
        if (capacity <= words.length) return;
        int[] larger = new int[capacity + 8];
        for (int i = 0; i < size; i++) larger[i] = words[i];
        words = larger;
    }

    private void setSize(int atMost) {
        while (atMost > 0 && words[atMost - 1] == 0) atMost--;
        size = atMost;
    }
}
