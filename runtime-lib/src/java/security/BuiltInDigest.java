package java.security;

import sun.security.provider.MD5;
import sun.security.provider.SHA;
import sun.security.provider.SHA2;
import sun.security.provider.SHA3;
import sun.security.provider.SHA5;

/** One of the JDK's digests, reached without the providers, which are configured by files and found by reflection. */
final class BuiltInDigest extends MessageDigest implements Cloneable {
    private MessageDigestSpi engine;

    BuiltInDigest(String algorithm) throws NoSuchAlgorithmException {
        super(algorithm);
        engine = switch (algorithm.toUpperCase()) {
            case "MD5" -> new MD5();
            case "SHA", "SHA1", "SHA-1" -> new SHA();
            case "SHA224", "SHA-224" -> new SHA2.SHA224();
            case "SHA256", "SHA-256" -> new SHA2.SHA256();
            case "SHA384", "SHA-384" -> new SHA5.SHA384();
            case "SHA512", "SHA-512" -> new SHA5.SHA512();
            case "SHA512/224", "SHA-512/224" -> new SHA5.SHA512_224();
            case "SHA512/256", "SHA-512/256" -> new SHA5.SHA512_256();
            case "SHA3-224" -> new SHA3.SHA224();
            case "SHA3-256" -> new SHA3.SHA256();
            case "SHA3-384" -> new SHA3.SHA384();
            case "SHA3-512" -> new SHA3.SHA512();
            default -> throw new NoSuchAlgorithmException(algorithm + " MessageDigest not available");
        };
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
