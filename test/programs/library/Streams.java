import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;

/** Byte streams and PrintStream. */
public class Streams {
    public static void main(String[] arguments) {
        for (int i = 0; i < 16; i++) {
            try {
                System.out.println(i + ": " + evaluate(i));
            } catch (Throwable thrown) {
                System.out.println(i + " throws " + thrown);
            }
        }
    }

    static Object evaluate(int which) throws Throwable {
        switch (which) {
            case 0: return marked(digits());
            case 1: return marked(new FilterInputStream(digits()) {});
            case 2: return marked(countdown(5));
            case 3: return digits().read(new byte[2], 1, 2);
            case 4: return digits().skip(99) + " " + digits().skip(-1) + " " + new String(digits().readNBytes(3));
            case 5: return countdown(2000).readAllBytes().length + " " + countdown(3).read(new byte[9]);
            case 6: return countdown(0).read(new byte[1]) + " " + countdown(0).read(new byte[0]);
            case 7: return countdown(700).transferTo(OutputStream.nullOutputStream());
            case 8:
                countdown(3).skipNBytes(4);
                return "done";
            case 9: return countdown(3).readNBytes(-1);
            case 10: return InputStream.nullInputStream().read();
            case 11: return new ByteArrayOutputStream(-1);
            case 12:
                new ByteArrayOutputStream().write(new byte[2], -1, 1);
                return "done";
            case 13: return printed();
            case 14: return failing();
            case 15: return new PrintStream((OutputStream) null);
            default: throw new AssertionError(which);
        }
    }

    static ByteArrayInputStream digits() {
        return new ByteArrayInputStream("0123456789".getBytes(), 1, 99);
    }

    static InputStream countdown(int from) {
        return new InputStream() {
            int left = from;

            public int read() {
                return left > 0 ? left-- & 0x7f : -1;
            }
        };
    }

    static String marked(InputStream in) throws IOException {
        in.skip(2);
        in.mark(0);
        String rest = new String(in.readAllBytes());
        in.reset();
        return rest + " " + in.read() + " " + in.available() + " " + in.markSupported();
    }

    static String printed() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(0);
        PrintStream out = new PrintStream(new FilterOutputStream(bytes), true, "UTF-8");
        out.print('\ud83d');
        out.print("\ude00\u00e9\ud83d-\ude00" + "\u20ac".repeat(50));
        out.append("xyz", 1, 2).append(null).println(new char[] {'c'});
        out.print(1.5f);
        out.println(2L);
        out.write(new byte[] {65});
        boolean before = out.checkError();
        out.close();
        out.print("late");
        return bytes.size() + " " + bytes.toString("ISO-8859-1").hashCode() + " " + before + " " + out.checkError();
    }

    static boolean failing() {
        PrintStream out = new PrintStream(new OutputStream() {
            public void write(int value) throws IOException {
                throw new IOException();
            }
        });
        out.println();
        return out.checkError();
    }
}
