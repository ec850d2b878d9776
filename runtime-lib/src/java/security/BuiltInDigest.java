package java.security;

import sun.security.provider.DigestEngines;

/** One of the JDK's digests, reached without the providers, which are configured by files and found by reflection. */
final class BuiltInDigest extends MessageDigest implements Cloneable {
    private MessageDigestSpi engine;

    BuiltInDigest(String algorithm) throws NoSuchAlgorithmException {
        super(algorithm);
        engine = DigestEngines.named(algorithm);
    }

    @Override
    protected int engineGetDigestLength() {
        return engine.engineGetDigestLength();
    }

    @Override
    protected void engineUpdate(byte input) {
        engine.engineUpdate(input);
    }

    @Override
    protected void engineUpdate(byte[] input, int offset, int length) {
        engine.engineUpdate(input, offset, length);
    }

    @Override
    protected byte[] engineDigest() {
        return engine.engineDigest();
    }

    @Override
    protected void engineReset() {
        engine.engineReset();
    }

    @Override
    public Object clone() throws CloneNotSupportedException {
        BuiltInDigest copy = (BuiltInDigest) super.clone();
        copy.engine = (MessageDigestSpi) engine.clone();
        return copy;
    }
}
