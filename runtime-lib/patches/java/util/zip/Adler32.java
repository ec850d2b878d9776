package java.util.zip;

import isaforge.zip.Checksums;
import java.nio.ByteBuffer;

public class Adler32 {
    private int adler;

    static {} // There is no native library to load.

    private static int update(int sum, int value) {
        return Checksums.adler(sum, value);
    }

    private static int updateBytes(int sum, byte[] bytes, int offset, int length) {
        return Checksums.adler(sum, bytes, offset, length);
    }

    public void update(ByteBuffer buffer) {
        while (buffer.hasRemaining()) adler = update(adler, buffer.get());
    }
}
