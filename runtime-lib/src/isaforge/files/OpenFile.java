package isaforge.files;

import isaforge.runtime.ConsoleInput;
import isaforge.runtime.Devices;
import isaforge.runtime.Machine;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;

/** An open file, or one of the console's streams. Its lock keeps a number from being used once it is closed. */
public final class OpenFile {
    public static final int READ = 0;
    public static final int CREATE = 1;
    public static final int APPEND = 2;
    static final int UPDATE = 3;
    public static final int MODIFY = 4;
    static final int NEW = 5;

    public static final int INPUT = 0;
    public static final int OUTPUT = 1;
    public static final int ERROR = 2;
    public static final int CLOSED = -1;

    private static final int FROM_START = 0;
    private static final int FROM_HERE = 1;

    private int number;
    final boolean appends;

    public OpenFile(int number, boolean appends) {
        this.number = number;
        this.appends = appends;
    }

    /** Fails as the classes of java.io do. */
    public static OpenFile open(File file, int mode) throws FileNotFoundException {
        String path = file.getPath();
        if (path.indexOf(0) >= 0) throw new FileNotFoundException("Invalid file path");
        int number = path.isEmpty() ? Failures.MISSING : FileDevice.onPath(FileDevice.OPEN, path, mode, null);
        if (number < 0) throw new FileNotFoundException(path + " (" + Failures.describe(number) + ")");
        return new OpenFile(number, mode == APPEND);
    }

    public boolean isOpen() {
        return number != CLOSED;
    }

    private synchronized long request(int operation, long first, long second, byte[] data) throws IOException {
        if (!isOpen()) throw new IOException("Stream Closed");
        if (number <= ERROR) Failures.check(Failures.NOT_OPEN);
        return Failures.check(FileDevice.request(new long[] {operation, number, first, second}, null, data));
    }

    private static void checkRange(byte[] bytes, int offset, int length) {
        if (length > bytes.length - offset || offset < 0 || length < 0) throw new IndexOutOfBoundsException();
    }

    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    public int read(byte[] target, int offset, int length) throws IOException {
        checkRange(target, offset, length);
        if (length == 0) return 0;
        if (number == INPUT) return new ConsoleInput().read(target, offset, length);
        int count = (int) request(FileDevice.READ, offset, length, target);
        return count == 0 ? -1 : count;
    }

    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    public synchronized void write(byte[] source, int offset, int length) throws IOException {
        checkRange(source, offset, length);
        int end = offset + length;
        if (number == OUTPUT || number == ERROR) {
            int device = number == OUTPUT ? Devices.CONSOLE_OUT : Devices.CONSOLE_ERROR;
            while (offset < end) Machine.write(device, source[offset++] & 0xff);
        }
        while (offset < end) offset += (int) request(FileDevice.WRITE, offset, end - offset, source);
    }

    public synchronized int available() throws IOException {
        if (number == INPUT) return new ConsoleInput().available();
        return (int) Math.max(0, Math.min(size() - position(), Integer.MAX_VALUE));
    }

    public long position() throws IOException {
        return request(FileDevice.SEEK, 0, FROM_HERE, null);
    }

    public void seek(long position) throws IOException {
        request(FileDevice.SEEK, position, FROM_START, null);
    }

    public long skip(long count) throws IOException {
        if (number == INPUT) return new ConsoleInput().skip(count);
        request(FileDevice.SEEK, count, FROM_HERE, null);
        return count;
    }

    public long size() throws IOException {
        return request(FileDevice.SIZE, 0, 0, null);
    }

    public synchronized void resize(long size) throws IOException {
        request(FileDevice.RESIZE, size, 0, null);
        if (position() > size) seek(size);
    }

    public synchronized void close() throws IOException {
        try {
            if (number > ERROR) request(FileDevice.CLOSE, 0, 0, null);
        } finally {
            number = CLOSED;
        }
    }
}
