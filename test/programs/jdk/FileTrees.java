import static java.nio.file.StandardOpenOption.*;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.*;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** Paths, Files and channels. */
public class FileTrees {
    static final Path GIVEN = Paths.get("given.txt");
    static final Path NEST = Path.of("nest");
    static final Path MISSING = Path.of("missing", "file");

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

    public static void main(String[] args) throws IOException {
        paths();
        contents();
        channels();
        trees();
        failures();
    }

    static void paths() {
        String[] texts = {"", "/", "a", "a//b/", "/a/b", "/a/bc", "../a", "a/./b/../..", "/../a", "b"};
        for (String text : texts) {
            Path path = Path.of(text);
            show(text, () -> all(path, path.getParent(), path.getFileName(), path.getRoot(), path.getNameCount(),
                    path.normalize(), path.resolveSibling("s")));
            show("name", () -> path.getName(1));
            for (String otherText : texts) {
                Path other = Path.of(otherText);
                show(otherText, () -> all(path.resolve(other), path.startsWith(other), path.endsWith(other)));
                show("relative", () -> path.relativize(other));
            }
        }
        for (String glob : new String[] {"*.txt", "**.{md,txt}", "[a-g]?[!x]*", "*/*", "{a", "a\\*"}) {
            show(glob, () -> Stream.of("given.txt", "n/i.md", "a*", "gix").map(Path::of)
                    .filter(FileSystems.getDefault().getPathMatcher("glob:" + glob)::matches).toArray());
        }
        show("uri", () -> all(Path.of("/no such/x").toUri(), Path.of(Path.of("/no such/x").toUri())));
    }

    static void contents() throws IOException {
        Path note = Path.of("note.txt");
        show("given", () -> all(Files.readAllLines(GIVEN), Files.size(GIVEN), Files.readAllBytes(GIVEN)));
        Files.writeString(note, "a long first text");
        Files.write(note, List.of("caf\u00e9", "\ud83d\ude00"));
        Files.writeString(note, "more", APPEND);
        try (Stream<String> lines = Files.lines(note)) {
            show("note", () -> all(Files.readString(note), lines.map(String::length).toList()));
        }
        Files.write(note, new byte[] {'x', (byte) 0xff});
        show("malformed", () -> Files.readString(note));
        show("stream", () -> Files.copy(Files.newInputStream(GIVEN), note, StandardCopyOption.REPLACE_EXISTING));
        Files.setLastModifiedTime(note, FileTime.fromMillis(86_400_001));
        show("time", () -> all(Files.getLastModifiedTime(note).toMillis(), Files.getAttribute(note, "size")));
    }

    static void channels() throws IOException {
        FileChannel channel = FileChannel.open(Path.of("channel.bin"), CREATE_NEW, READ, WRITE);
        ByteBuffer buffer = ByteBuffer.allocate(16).putLong(0x0102030405060708L).putInt(-1).flip();
        show("write", () -> all(channel.write(buffer), channel.write(buffer.rewind(), 20), channel.position()));
        show("read", () -> all(channel.position(6).read(buffer.clear()), buffer.array(), channel.size()));
        show("cut", () -> all(channel.truncate(9).position(), channel.read(buffer.clear())));
        show("transfer", () -> all(channel.transferFrom(FileChannel.open(GIVEN), 2, 99), channel.size()));
        channel.close();
        show("closed", channel::size);
        show("read only", () -> Files.newByteChannel(GIVEN).write(buffer));
    }

    static void trees() throws IOException {
        Path made = Files.createDirectories(NEST.resolve("x/y"));
        Files.copy(GIVEN, made.resolve("copy.txt"));
        Files.move(Files.copy(GIVEN, Path.of("second.txt")), NEST.resolve("moved.txt"));
        show("walk", () -> Files.walk(NEST).sorted().toArray());
        show("list", () -> Files.list(Path.of("")).sorted().toArray());
        List<Path> found = new ArrayList<>();
        Files.newDirectoryStream(NEST, "*.txt").forEach(found::add);
        show("kinds", () -> all(found, Files.isDirectory(made), Files.isRegularFile(made), Files.notExists(MISSING),
                Files.isWritable(GIVEN), Files.isSameFile(NEST.resolve("../given.txt"), GIVEN),
                Files.mismatch(GIVEN, made.resolve("copy.txt")), GIVEN.toFile().toPath().toRealPath().getFileName()));
        Path folder = Files.createTempDirectory("trees");
        Path file = Files.createTempFile(folder, "a", ".b");
        show("temporary", () -> all(Files.size(file), Files.deleteIfExists(file), Files.deleteIfExists(file)));
        Files.delete(folder);
    }

    static void failures() {
        show("read", () -> Files.readString(MISSING));
        show("append", () -> Files.writeString(Path.of("absent"), "", APPEND));
        show("write", () -> Files.writeString(NEST, ""));
        show("create", () -> Files.createFile(GIVEN));
        show("folder", () -> Files.createDirectory(NEST));
        show("folders", () -> Files.createDirectories(GIVEN));
        show("below a file", () -> Files.createFile(GIVEN.resolve("x")));
        show("list", () -> Files.list(GIVEN));
        show("delete", () -> Files.deleteIfExists(NEST));
        show("copy", () -> Files.copy(GIVEN, NEST));
        show("move", () -> Files.move(MISSING, GIVEN));
        show("move", () -> Files.move(GIVEN, MISSING));
        show("options", () -> FileChannel.open(GIVEN, READ, APPEND));
    }
}
