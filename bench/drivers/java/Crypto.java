import org.bouncycastle.crypto.BlockCipher;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.*;
import org.bouncycastle.crypto.engines.*;
import org.bouncycastle.crypto.modes.*;
import org.bouncycastle.crypto.paddings.PaddedBufferedBlockCipher;
import org.bouncycastle.crypto.params.*;
import org.bouncycastle.math.ec.rfc7748.X25519;

/** Bouncy Castle's hashes, ciphers and key agreement. */
public class Crypto {
    static final byte[] MESSAGE = Work.noise(8192);

    static void hash(Digest digest) {
        byte[] result = new byte[digest.getDigestSize()];
        digest.update(MESSAGE, 0, MESSAGE.length);
        digest.doFinal(result, 0);
        Work.check(result);
    }

    static void encrypt(BlockCipher engine, KeyParameter key) throws Exception {
        var cipher = new PaddedBufferedBlockCipher(new CBCBlockCipher(engine));
        cipher.init(true, new ParametersWithIV(key, Work.noise(16)));
        byte[] sealed = new byte[cipher.getOutputSize(MESSAGE.length)];
        cipher.doFinal(sealed, cipher.processBytes(MESSAGE, 0, MESSAGE.length, sealed, 0));
        Work.check(sealed);
    }

    static void seal(AEADCipher cipher, KeyParameter key) throws Exception {
        cipher.init(true, new AEADParameters(key, 128, Work.noise(12)));
        byte[] sealed = new byte[cipher.getOutputSize(MESSAGE.length)];
        cipher.doFinal(sealed, cipher.processBytes(MESSAGE, 0, MESSAGE.length, sealed, 0));
        Work.check(sealed);
    }

    public static void main(String[] args) throws Exception {
        Digest[] digests = {new MD5Digest(), new SHA256Digest(), new SHA512Digest(), new SHA3Digest()};
        BlockCipher[] engines = {new AESEngine(), new TwofishEngine(), new SerpentEngine()};
        Work.repeat(args, () -> {
            KeyParameter key = new KeyParameter(Work.noise(32));
            for (Digest digest : digests) hash(digest);
            for (BlockCipher engine : engines) encrypt(engine, key);
            seal(new GCMBlockCipher(new AESEngine()), key);
            seal(new ChaCha20Poly1305(), key);
            byte[] secret = new byte[32];
            X25519.scalarMult(key.getKey(), 0, Work.noise(32), 0, secret, 0);
            Work.check(secret);
        });
    }
}
