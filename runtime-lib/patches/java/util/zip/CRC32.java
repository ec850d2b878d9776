package java.util.zip;

import isaforge.zip.Checksums;
import java.nio.ByteBuffer;

public class CRC32 {
    private int crc;

    static {} // There is no native library to load.

    private static int update(int sum, int value) {
        return Checksums.crc(sum, value);
    }

    private static int updateBytes0(int sum, byte[] bytes, int offset, int length) {
        return Checksums.crc(sum, bytes, offset, length);
    }

    public void update(ByteBuffer buffer) {
        while (buffer.hasRemaining()) crc = update(crc, buffer.get());
    }
}
