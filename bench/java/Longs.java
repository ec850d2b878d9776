// 64-bit shifts, products and remainders: a random number generator, and powers modulo a prime.
public class Longs {
    static final long PRIME = 2_147_483_647L;

    static long power(long base, long exponent) {
        long result = 1;
        for (; exponent != 0; exponent >>>= 1) {
            if ((exponent & 1) != 0) result = result * base % PRIME;
            base = base * base % PRIME;
        }
        return result;
    }

    public static void main(String[] args) {
        long[] buckets = new long[1024];
        long state = 0x1234_5678_9abc_def1L;
        for (int round = 0; round < 50_000_000; round++) {
            state ^= state << 13;
            state ^= state >>> 7;
            state ^= state << 17;
            buckets[(int) (state >>> 54)] += state * 0x2545_f491_4f6c_dd1dL;
        }
        long sum = 0;
        for (int base = 2; base < 500_000; base++) sum += power(base, PRIME - 2) ^ buckets[base & 1023];
        System.out.println(sum);
    }
}
