package java.io;

import isaforge.files.OpenFile;
import java.nio.channels.FileChannel;
import java.util.Objects;

public class FileOutputStream extends OutputStream {
    private final FileDescriptor descriptor;

    public FileOutputStream(String path) throws FileNotFoundException {
        this(new File(path), false);
    }

    public FileOutputStream(String path, boolean append) throws FileNotFoundException {
        this(new File(path), append);
    }

    public FileOutputStream(File file) throws FileNotFoundException {
        this(file, false);
    }

    public FileOutputStream(File file, boolean append) throws FileNotFoundException {
        this(new FileDescriptor(OpenFile.open(file, append ? OpenFile.APPEND : OpenFile.CREATE)));
    }

    public FileOutputStream(FileDescriptor descriptor) {
        this.descriptor = Objects.requireNonNull(descriptor);
    }

    public void write(int value) throws IOException {
        descriptor.file.write(value);
    }

    public void write(byte[] source) throws IOException {
        descriptor.file.write(source, 0, source.length);
    }

    public void write(byte[] source, int offset, int length) throws IOException {
        descriptor.file.write(source, offset, length);
    }

    public final FileDescriptor getFD() throws IOException {
        return descriptor;
    }

    public FileChannel getChannel() {
        return descriptor.channel(false, true);
    }

    public void close() throws IOException {
        descriptor.close();
    }
}
