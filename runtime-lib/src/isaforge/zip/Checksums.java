package isaforge.zip;

/** CRC-32 (RFC 1952) and Adler-32 (RFC 1950). Each takes the checksum so far and gives the new one. */
public final class Checksums {
    private static final int CRC_POLYNOMIAL = 0xedb88320;
    private static final int ADLER_MODULUS = 65521;

    private static final class Crc {
        static final int[] OF_BYTE = new int[256];

        static {
            for (int value = 0; value < 256; value++) {
                int remainder = value;
                for (int bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (-(remainder & 1) & CRC_POLYNOMIAL);
                OF_BYTE[value] = remainder;
            }
        }
    }

    private Checksums() {}

    public static int crc(int sum, int value) {
        return ~(Crc.OF_BYTE[(~sum ^ value) & 0xff] ^ (~sum >>> 8));
    }

    public static int crc(int sum, byte[] bytes, int offset, int length) {
        for (int i = 0; i < length; i++) sum = crc(sum, bytes[offset + i]);
        return sum;
    }

    public static int adler(int sum, int value) {
        int low = ((sum & 0xffff) + (value & 0xff)) % ADLER_MODULUS;
        return ((sum >>> 16) + low) % ADLER_MODULUS << 16 | low;
    }

    public static int adler(int sum, byte[] bytes, int offset, int length) {
        for (int i = 0; i < length; i++) sum = adler(sum, bytes[offset + i]);
        return sum;
    }
}
