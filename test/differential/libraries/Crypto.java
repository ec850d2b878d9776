import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;
import org.bouncycastle.asn1.*;
import org.bouncycastle.asn1.util.ASN1Dump;
import org.bouncycastle.crypto.*;
import org.bouncycastle.crypto.digests.*;
import org.bouncycastle.crypto.engines.*;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.modes.*;
import org.bouncycastle.crypto.paddings.PaddedBufferedBlockCipher;
import org.bouncycastle.crypto.params.*;
import org.bouncycastle.crypto.prng.DigestRandomGenerator;
import org.bouncycastle.crypto.signers.Ed25519Signer;
import org.bouncycastle.util.encoders.*;

/** Bouncy Castle's lightweight API. */
public class Crypto {
    static final byte[] TEXT = "Pack my box with five dozen liquor jugs.".getBytes(StandardCharsets.UTF_8);

    static byte[] hash(Digest digest) {
        byte[] result = new byte[digest.getDigestSize()];
        digest.update(TEXT, 0, TEXT.length);
        digest.doFinal(result, 0);
        System.out.println(digest.getAlgorithmName() + " " + Hex.toHexString(result));
        return result;
    }

    static void ciphers(byte[] key) throws Exception {
        for (BlockCipher engine : new BlockCipher[] {new AESEngine(), new TwofishEngine(), new SerpentEngine()}) {
            var cipher = new PaddedBufferedBlockCipher(new CBCBlockCipher(engine));
            cipher.init(true, new ParametersWithIV(new KeyParameter(key), new byte[16]));
            byte[] sealed = new byte[cipher.getOutputSize(TEXT.length)];
            cipher.doFinal(sealed, cipher.processBytes(TEXT, 0, TEXT.length, sealed, 0));
            System.out.println(engine.getAlgorithmName() + " " + Base64.toBase64String(sealed));
        }
        for (AEADCipher cipher : new AEADCipher[] {new GCMBlockCipher(new AESEngine()), new ChaCha20Poly1305()}) {
            var parameters = new AEADParameters(new KeyParameter(key), 128, new byte[12]);
            cipher.init(true, parameters);
            byte[] sealed = new byte[cipher.getOutputSize(TEXT.length)];
            cipher.doFinal(sealed, cipher.processBytes(TEXT, 0, TEXT.length, sealed, 0));
            System.out.println(Hex.toHexString(sealed));
            sealed[3] ^= 1;
            cipher.init(false, parameters);
            try {
                byte[] opened = new byte[TEXT.length];
                cipher.doFinal(opened, cipher.processBytes(sealed, 0, sealed.length, opened, 0));
            } catch (InvalidCipherTextException e) {
                System.out.println(e);
            }
        }
    }

    static void publicKeys(byte[] seed) throws Exception {
        // The check of a modulus draws witnesses, and the machine has no entropy to give.
        DigestRandomGenerator witnesses = new DigestRandomGenerator(new SHA256Digest());
        CryptoServicesRegistrar.setSecureRandom(new SecureRandom() {
            @Override
            public void nextBytes(byte[] bytes) {
                witnesses.nextBytes(bytes);
            }
        });
        BigInteger p = BigInteger.TWO.pow(521).subtract(BigInteger.ONE);
        BigInteger q = BigInteger.TWO.pow(127).subtract(BigInteger.ONE);
        BigInteger order = p.subtract(BigInteger.ONE).multiply(q.subtract(BigInteger.ONE));
        RSAEngine rsa = new RSAEngine();
        rsa.init(true, new RSAKeyParameters(true, p.multiply(q), BigInteger.valueOf(65537).modInverse(order)));
        System.out.println(Hex.toHexString(rsa.processBlock(TEXT, 0, TEXT.length)));

        Ed25519Signer signer = new Ed25519Signer();
        signer.init(true, new Ed25519PrivateKeyParameters(seed, 0));
        signer.update(TEXT, 0, TEXT.length);
        System.out.println(Hex.toHexString(signer.generateSignature()));

        byte[] encoded = new DERSequence(new ASN1Encodable[] {new ASN1Integer(q), new DERUTF8String("é")}).getEncoded();
        System.out.print(ASN1Dump.dumpAsString(ASN1Primitive.fromByteArray(encoded)));
    }

    public static void main(String[] args) throws Exception {
        for (Digest digest : new Digest[] {new MD5Digest(), new SHA512Digest(), new SHA3Digest(), new Blake2bDigest()}) {
            hash(digest);
        }
        var generator = new PKCS5S2ParametersGenerator(new SHA256Digest());
        generator.init(TEXT, hash(new SHA256Digest()), 20);
        byte[] key = ((KeyParameter) generator.generateDerivedParameters(256)).getKey();
        ciphers(key);
        publicKeys(key);
    }
}
