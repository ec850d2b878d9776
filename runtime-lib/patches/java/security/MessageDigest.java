package java.security;

public class MessageDigest {
    static {} // The original sets up the tracing of providers.

    public static MessageDigest getInstance(String algorithm) throws NoSuchAlgorithmException {
        return new BuiltInDigest(java.util.Objects.requireNonNull(algorithm, "null algorithm name"));
    }
}
