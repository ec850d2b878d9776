import com.jcraft.jzlib.Deflater;
import com.jcraft.jzlib.Inflater;
import com.jcraft.jzlib.JZlib;
import java.io.ByteArrayOutputStream;

/** Compresses 100 KB with JZlib, prints the compressed bytes, and restores the original from them. */
public class ZlibRoundTrip {
    static final int SIZE = 100 * 1024;
    static final String[] WORDS = {"frame ", "handle ", "token ", "port ", "result ", "the ", "of ", "unit.\n"};
    static int seed = 1;

    static int random(int bound) {
        seed = seed * 1103515245 + 12345;
        return (seed >>> 8) % bound;
    }

    /** Stretches of text, noise, runs and copies of earlier data, so that matches of all lengths occur. */
    static byte[] mixedData() {
        byte[] data = new byte[SIZE];
        for (int at = 0; at < SIZE; ) {
            int end = Math.min(SIZE, at + 1 + random(900));
            int kind = at == 0 ? 0 : random(4);
            int distance = kind == 2 ? 1 : 1 + random(at + 1) % Math.max(at, 1);
            while (at < end) {
                if (kind == 0) {
                    String word = WORDS[random(WORDS.length)];
                    for (int i = 0; i < word.length() && at < end; i++) data[at++] = (byte) word.charAt(i);
                } else {
                    data[at] = kind == 1 ? (byte) random(256) : data[at - distance];
                    at++;
                }
            }
        }
        return data;
    }

    static byte[] compress(byte[] data) throws Exception {
        Deflater deflater = new Deflater(JZlib.Z_DEFAULT_COMPRESSION);
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        byte[] chunk = new byte[4096];
        deflater.setInput(data);
        int status;
        do {
            deflater.setOutput(chunk);
            status = deflater.deflate(JZlib.Z_FINISH);
            compressed.write(chunk, 0, chunk.length - deflater.getAvailOut());
        } while (status == JZlib.Z_OK);
        System.out.println("deflate: status " + status + ", checksum " + deflater.getAdler());
        deflater.end();
        return compressed.toByteArray();
    }

    static byte[] restore(byte[] compressed) throws Exception {
        Inflater inflater = new Inflater();
        inflater.init();
        byte[] data = new byte[SIZE];
        inflater.setInput(compressed);
        inflater.setOutput(data);
        int status = inflater.inflate(JZlib.Z_NO_FLUSH);
        System.out.println("inflate: status " + status + ", " + inflater.getTotalOut() + " bytes");
        inflater.end();
        return data;
    }

    static void printHex(byte[] bytes) {
        for (int start = 0; start < bytes.length; start += 48) {
            char[] line = new char[2 * Math.min(48, bytes.length - start)];
            for (int i = 0; i < line.length; i++) {
                line[i] = "0123456789abcdef".charAt(bytes[start + i / 2] >> (i % 2 == 0 ? 4 : 0) & 15);
            }
            System.out.println(new String(line));
        }
    }

    public static void main(String[] args) throws Exception {
        byte[] data = mixedData();
        byte[] compressed = compress(data);
        printHex(compressed);
        byte[] restored = restore(compressed);
        int same = 0;
        while (same < SIZE && restored[same] == data[same]) same++;
        System.out.println(compressed.length + " bytes restore " + same + " of " + SIZE);
    }
}
