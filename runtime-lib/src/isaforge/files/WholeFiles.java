package isaforge.files;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** Text files in one go. What the charset cannot express is an error. */
public final class WholeFiles {
    private WholeFiles() {}

    public static String readString(Path path, Charset charset) throws IOException {
        return charset.newDecoder().decode(ByteBuffer.wrap(Files.readAllBytes(path))).toString();
    }

    public static Path writeString(Path path, CharSequence text, Charset charset, OpenOption[] options)
            throws IOException {
        ByteBuffer bytes = charset.newEncoder().encode(CharBuffer.wrap(text.toString().toCharArray()));
        return Files.write(path, Arrays.copyOf(bytes.array(), bytes.limit()), options);
    }

    public static Stream<String> lines(Path path, Charset charset) throws IOException {
        BufferedReader reader = Files.newBufferedReader(path, charset);
        return reader.lines().onClose(() -> {
            try {
                reader.close();
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        });
    }
}
