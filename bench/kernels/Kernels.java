// `Kernels NAME ROUNDS` runs one cipher, hash or filter. The first two kinds are Bouncy Castle's.
import org.bouncycastle.crypto.BlockCipher;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.*;
import org.bouncycastle.crypto.engines.*;
import org.bouncycastle.crypto.params.KeyParameter;

public class Kernels {
    static final int BYTES = 1024;

    interface Kernel {
        /** Works on the data in place. */
        void apply(byte[] data);
    }

    static byte[] noise(int length) {
        byte[] bytes = new byte[length];
        for (int index = 0, state = 1; index < length; index++) {
            state = state * 1_103_515_245 + 12_345;
            bytes[index] = (byte) (state >>> 16);
        }
        return bytes;
    }

    static Kernel encrypting(BlockCipher cipher, int keyBytes) {
        cipher.init(true, new KeyParameter(noise(keyBytes)));
        return data -> {
            for (int at = 0; at < data.length; ) at += cipher.processBlock(data, at, data, at);
        };
    }

    static Kernel hashing(Digest digest) {
        return data -> {
            digest.update(data, 0, data.length);
            digest.doFinal(data, 0);
        };
    }

    static Kernel named(String name) {
        switch (name) {
            case "AES": return encrypting(new AESEngine(), 16);
            case "Blowfish": return encrypting(new BlowfishEngine(), 16);
            case "DES": return encrypting(new DESEngine(), 8);
            case "IDEA": return encrypting(new IDEAEngine(), 16);
            case "RC6": return encrypting(new RC6Engine(), 16);
            case "Serpent": return encrypting(new SerpentEngine(), 16);
            case "Twofish": return encrypting(new TwofishEngine(), 16);
            case "XTEA": return encrypting(new XTEAEngine(), 16);
            case "BLAKE2s": return hashing(new Blake2sDigest());
            case "MD5": return hashing(new MD5Digest());
            case "SHA-1": return hashing(new SHA1Digest());
            case "SHA-256": return hashing(new SHA256Digest());
            case "Contrast": return Filters::contrast;
            case "FIR": return Filters::lowPass;
            case "Median": return Filters::median;
            case "Sobel": return Filters::sobel;
            default: throw new IllegalArgumentException(name);
        }
    }

    public static void main(String[] args) {
        Kernel kernel = named(args[0]);
        byte[] data = noise(BYTES);
        for (int round = Integer.parseInt(args[1]); round > 0; round--) kernel.apply(data);
        int checksum = 0;
        for (byte each : data) checksum = 31 * checksum + each;
        System.out.println(checksum);
    }
}
