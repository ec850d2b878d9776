package java.util;

public final class UUID {
    private static Random generator;
    private final long mostSigBits;
    private final long leastSigBits;

    public UUID(long high, long low) {
        mostSigBits = high;
        leastSigBits = low;
    }

    /** The machine has no entropy, so these come from the clocks: distinct, but no secret. */
    public static synchronized UUID randomUUID() {
        if (generator == null) generator = new Random(System.currentTimeMillis() * 1_000_003 + System.nanoTime());
        long withVersion = generator.nextLong() & ~0xf000L | 0x4000L;
        long withVariant = generator.nextLong() >>> 2 | Long.MIN_VALUE;
        return new UUID(withVersion, withVariant);
    }
}
