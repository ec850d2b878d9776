package java.nio.file;

import isaforge.files.WholeFiles;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.stream.Stream;

/** The JDK's versions of these map files into memory, or reach into strings. */
public final class Files {
    public static String readString(Path path, Charset charset) throws IOException {
        return WholeFiles.readString(path, charset);
    }

    public static Path writeString(Path path, CharSequence text, Charset charset, OpenOption... options)
            throws IOException {
        return WholeFiles.writeString(path, text, charset, options);
    }

    public static Stream<String> lines(Path path, Charset charset) throws IOException {
        return WholeFiles.lines(path, charset);
    }
}
