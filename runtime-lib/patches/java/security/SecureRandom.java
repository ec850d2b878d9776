package java.security;

/**
 * A run is repeatable, so there is no entropy. Libraries make generators that they never use, which is allowed;
 * asking one for bytes fails, rather than give a secret that anyone can work out.
 */
public class SecureRandom {
    private SecureRandomSpi secureRandomSpi;

    static {} // The original sets up the tracing of providers.

    private void getDefaultPRNG(boolean isSeeded, byte[] seed) {}

    private boolean getThreadSafe() {
        return false;
    }

    public void setSeed(long seed) {
        if (seed != 0) setSeed(longToByteArray(seed));
    }

    public synchronized void setSeed(byte[] seed) {
        if (secureRandomSpi != null) secureRandomSpi.engineSetSeed(seed);
    }

    public synchronized void nextBytes(byte[] bytes) {
        engine().engineNextBytes(bytes);
    }

    public synchronized byte[] generateSeed(int length) {
        return engine().engineGenerateSeed(length);
    }

    private SecureRandomSpi engine() {
        if (secureRandomSpi == null) throw new UnsupportedOperationException("this machine has no source of entropy");
        return secureRandomSpi;
    }

    private static native byte[] longToByteArray(long value);
}
