import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Scanner;
import java.util.concurrent.Callable;

/** The files of java.io, standard input and arguments. */
public class FileStreams {
    static void show(String label, Callable<Object> action) {
        try {
            System.out.println(label + ": " + Arrays.deepToString(new Object[] {action.call()}));
        } catch (Exception failure) {
            System.out.println(label + ": " + failure);
        }
    }

    static Object[] all(Object... values) {
        return values;
    }

    public static void main(String[] args) throws Exception {
        System.out.println(Arrays.toString(args));
        console();
        text(args[0]);
        bytes();
        randomAccess();
        names();
        failures();
        threads();
    }

    static void console() throws IOException {
        show("stdin", () -> all(System.in.read(), System.in.available(), System.in.read(new byte[14])));
        BufferedReader reader = new BufferedReader(new InputStreamReader(System.in));
        show("lines", () -> all(reader.readLine(), reader.ready(), reader.readLine(), reader.readLine()));
        new FileOutputStream(FileDescriptor.out).write("by descriptor\n".getBytes());
    }

    static void text(String given) throws IOException {
        try (Scanner scanner = new Scanner(new File(given))) {
            show("scanner", () -> all(scanner.nextInt(), scanner.next(), scanner.nextDouble(), scanner.nextLine()));
        }
        try (PrintWriter writer = new PrintWriter("text.txt", "UTF-8")) {
            writer.printf("%d caf\u00e9%n", 5);
        }
        try (Writer writer = new FileWriter("text.txt", true)) {
            writer.write("appended\n");
        }
        try (BufferedReader reader = new BufferedReader(new FileReader("text.txt", StandardCharsets.UTF_8))) {
            show("text", () -> all(reader.readLine(), reader.readLine(), reader.readLine()));
        }
        try (PrintStream stream = new PrintStream("text.txt")) {
            stream.println(1.5);
        }
        show("emptied", () -> new FileInputStream("text.txt").readAllBytes());
    }

    static void bytes() throws IOException {
        byte[] data = new byte[50_000];
        for (int i = 0; i < data.length; i++) data[i] = (byte) (i * 7);
        try (OutputStream out = new FileOutputStream("data.bin")) {
            out.write(data, 3, 40_000);
            out.write(200);
        }
        FileInputStream in = new FileInputStream("data.bin");
        show("read", () -> all(in.available(), in.skip(20), in.read(), in.read(data, 1, 30_000), in.available()));
        show("rest", () -> all(Arrays.hashCode(data), Arrays.hashCode(in.readAllBytes()), in.read(), in.read(data)));
        show("range", () -> in.read(data, 1, data.length));
        in.close();
        in.close();
        show("closed", () -> all(in.getFD().valid(), in.getChannel().isOpen()));
        show("closed", in::read);
    }

    static void randomAccess() throws IOException {
        try (RandomAccessFile file = new RandomAccessFile("random.bin", "rw")) {
            file.writeInt(-2);
            file.writeUTF("\u20ac");
            file.writeDouble(0.1);
            file.writeBytes("a\r\nb\rc");
            file.seek(0);
            show("typed", () -> all(file.readInt(), file.readUTF(), file.readDouble(), file.getFilePointer()));
            show("lines", () -> all(file.readLine(), file.readLine(), file.readLine(), file.readLine()));
            file.setLength(6);
            show("cut", () -> all(file.length(), file.getFilePointer(), file.skipBytes(4)));
            file.seek(5_000_000_000L);
            show("far", () -> all(file.getFilePointer(), file.read()));
            show("end", file::readLong);
        }
        show("read only", () -> {
            new RandomAccessFile("random.bin", "r").write(1);
            return null;
        });
    }

    static void names() throws IOException {
        File deep = new File("a//b/c/");
        File made = new File(deep, "made");
        show("folders", () -> all(deep, deep.mkdir(), deep.mkdirs(), deep.mkdirs(), deep.isDirectory(), deep.isFile()));
        show("create", () -> all(made.createNewFile(), made.createNewFile(), made.length(), made.canWrite()));
        show("time", () -> all(made.setLastModified(1_234_567_890_123L), made.lastModified(), made.canExecute()));
        show("absolute", () -> all(made.getAbsoluteFile().exists(), made.getAbsolutePath().endsWith("/a/b/c/made")));
        show("canonical", () -> new File("a/b/../b/./c/made").getCanonicalFile().equals(made.getCanonicalFile()));
        show("move", () -> all(deep.delete(), made.renameTo(new File("a/moved")), made.exists(), deep.delete()));
        show("none", () -> all(made.list(), made.length(), made.lastModified(), made.delete(), made.hashCode()));
        for (int i = 0; i < 30; i++) new File("a", "a rather long name " + i).createNewFile();
        show("list", () -> Arrays.stream(new File("a").listFiles()).sorted().toArray());
        File temporary = File.createTempFile("pre", null);
        show("temporary", () -> all(temporary.getName().matches("pre\\d+\\.tmp"), temporary.isFile()));
        temporary.deleteOnExit();
    }

    static void failures() {
        for (String name : new String[] {"missing/x", "nest", "given.txt/x", "a\0b", "n".repeat(300)}) {
            show("input", () -> new FileInputStream(name));
            show("output", () -> new FileOutputStream(name));
        }
        show("create", () -> new File("missing/x").createNewFile());
        show("mode", () -> new RandomAccessFile("x", "w"));
    }

    static void threads() throws Exception {
        try (OutputStream shared = new FileOutputStream("shared.bin")) {
            Thread[] writers = new Thread[3];
            for (int i = 0; i < writers.length; i++) {
                byte[] record = {(byte) i, (byte) i, 100};
                writers[i] = new Thread(() -> {
                    PrintStream out = new PrintStream(shared);
                    for (int round = 0; round < 300; round++) out.write(record, 0, record.length);
                });
                writers[i].start();
            }
            for (Thread writer : writers) writer.join();
        }
        int[] counts = new int[3];
        byte[] records = new FileInputStream("shared.bin").readAllBytes();
        for (int i = 0; i < records.length; i += 3) counts[records[i]] += records[i] == records[i + 1] ? 1 : 0;
        show("records", () -> counts);
    }
}
