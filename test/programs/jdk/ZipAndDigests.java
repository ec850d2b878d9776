import java.io.*;
import java.nio.ByteBuffer;
import java.security.*;
import java.util.*;
import java.util.logging.*;
import java.util.zip.*;

/** Compression, checksums, digests and logging: what libraries take for granted, and the JDK ties to the JVM. */
public class ZipAndDigests {
    /** What zlib makes of `text()`, with dynamic codes. */
    static final String PACKED = "eJxNkMENwDAMAlfpCLFjO8k6lfqr1Ee7v/oL90MYgaEd5/N99/UetlFstHStDT037GJD2pLBlKu1Juzg"
            + "I5CCxIVIZHqCn9J3D/yFNsiNAD+lT5dPDvkXcgv8gH7AZ8J/IXcVd8Cj1tDADNWMnc0xhnWuFJwvsesP"
            + "Rt2YrQ==";

    static byte[] text() {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < 40; i++) text.append(i * i).append(" bottles ");
        return text.toString().getBytes();
    }

    static void inflateByteByByte(byte[] packed) {
        Inflater inflater = new Inflater();
        ByteArrayOutputStream result = new ByteArrayOutputStream();
        byte[] one = new byte[1];
        try {
            for (int at = 0; !inflater.finished(); ) {
                if (inflater.inflate(one) == 1) result.write(one[0]);
                else if (!inflater.finished()) inflater.setInput(packed, at++, 1);
            }
            System.out.println(Arrays.equals(result.toByteArray(), text()) + " " + inflater.getTotalIn());
        } catch (DataFormatException e) {
            System.out.println(e);
        }
    }

    static void streams() throws IOException {
        byte[] mixed = new byte[40_000];
        new Random(1).nextBytes(mixed);
        Arrays.fill(mixed, 33_000, 39_000, (byte) 200);
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        for (byte[] member : new byte[][] {mixed, new byte[0], text()}) {
            try (OutputStream out = new GZIPOutputStream(packed, true)) {
                out.write(member);
                out.flush();
            }
        }
        byte[] unpacked = new GZIPInputStream(new ByteArrayInputStream(packed.toByteArray())).readAllBytes();
        System.out.println((packed.size() < 36_000) + " " + unpacked.length + " " + Arrays.hashCode(unpacked));
    }

    static void dictionary() throws DataFormatException {
        Deflater deflater = new Deflater();
        deflater.setDictionary("bottles".getBytes());
        deflater.setInput(text());
        deflater.finish();
        byte[] packed = new byte[1000];
        int size = deflater.deflate(packed);
        Inflater inflater = new Inflater();
        inflater.setInput(packed, 0, size + 3);
        byte[] result = new byte[1000];
        System.out.println(inflater.inflate(result) + " " + inflater.needsDictionary() + " " + inflater.getAdler());
        inflater.setDictionary("bottles".getBytes());
        System.out.println(inflater.inflate(result) + " " + inflater.getRemaining() + " " + deflater.getAdler());
    }

    static void sums() throws Exception {
        for (Checksum sum : new Checksum[] {new CRC32(), new Adler32()}) {
            sum.update(text());
            sum.update(-1);
            sum.update(ByteBuffer.wrap(text(), 5, 9));
            System.out.println(sum.getValue());
        }
        for (String name : "md5 SHA-1 SHA-224 SHA-256 SHA-384 SHA-512 SHA-512/256 SHA3-256 MD9".split(" ")) {
            try {
                MessageDigest digest = MessageDigest.getInstance(name);
                digest.update(text());
                ((MessageDigest) digest.clone()).update((byte) 1);
                System.out.println(digest.getDigestLength() + " " + HexFormat.of().formatHex(digest.digest()));
            } catch (NoSuchAlgorithmException e) {
                System.out.println(e);
            }
        }
    }

    static void logging() {
        Logger parent = Logger.getLogger("shop");
        Logger child = Logger.getLogger("shop.till");
        System.out.println(child.isLoggable(Level.INFO) + " " + child.isLoggable(Level.FINE));
        System.out.println(parent.getParent().getHandlers()[0].getClass());
        parent.setUseParentHandlers(false);
        parent.setLevel(Level.FINE);
        Handler handler = new ConsoleHandler();
        handler.setLevel(Level.ALL);
        handler.setFormatter(new java.util.logging.Formatter() {
            @Override
            public String format(LogRecord record) {
                return record.getLevel() + " " + record.getLoggerName() + " " + record.getMessage() + "\n";
            }
        });
        parent.addHandler(handler);
        child.fine("opened");
        child.finer("not shown");
    }

    public static void main(String[] args) throws Exception {
        byte[] packed = Base64.getDecoder().decode(PACKED);
        inflateByteByByte(packed);
        for (int at : new int[] {0, packed.length - 1}) {
            byte[] damaged = packed.clone();
            damaged[at] ^= 1;
            inflateByteByByte(damaged);
        }
        streams();
        dictionary();
        sums();
        logging();
    }
}
