package java.io;

import isaforge.files.OpenFile;
import java.nio.channels.FileChannel;
import java.util.Objects;

public class FileInputStream extends InputStream {
    private final FileDescriptor descriptor;

    public FileInputStream(String path) throws FileNotFoundException {
        this(new File(path));
    }

    public FileInputStream(File file) throws FileNotFoundException {
        this(new FileDescriptor(OpenFile.open(file, OpenFile.READ)));
    }

    public FileInputStream(FileDescriptor descriptor) {
        this.descriptor = Objects.requireNonNull(descriptor);
    }

    public int read() throws IOException {
        return descriptor.file.read();
    }

    public int read(byte[] target) throws IOException {
        return descriptor.file.read(target, 0, target.length);
    }

    public int read(byte[] target, int offset, int length) throws IOException {
        return descriptor.file.read(target, offset, length);
    }

    public long skip(long count) throws IOException {
        return descriptor.file.skip(count);
    }

    public int available() throws IOException {
        return descriptor.file.available();
    }

    public final FileDescriptor getFD() throws IOException {
        return descriptor;
    }

    public FileChannel getChannel() {
        return descriptor.channel(true, false);
    }

    public void close() throws IOException {
        descriptor.close();
    }
}
