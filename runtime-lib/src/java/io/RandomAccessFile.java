package java.io;

import isaforge.files.OpenFile;
import java.nio.channels.FileChannel;

public class RandomAccessFile implements DataOutput, DataInput, Closeable {
    private final FileDescriptor descriptor;
    private final boolean writable;
    /** Neither buffers, so both stay at the file's position. */
    private final DataInputStream input;
    private final DataOutputStream output;

    public RandomAccessFile(String path, String mode) throws FileNotFoundException {
        this(new File(path), mode);
    }

    public RandomAccessFile(File file, String mode) throws FileNotFoundException {
        writable = mode.equals("rw") || mode.equals("rws") || mode.equals("rwd");
        if (!writable && !mode.equals("r")) {
            throw new IllegalArgumentException(
                    "Illegal mode \"" + mode + "\" must be one of \"r\", \"rw\", \"rws\", or \"rwd\"");
        }
        descriptor = new FileDescriptor(OpenFile.open(file, writable ? OpenFile.MODIFY : OpenFile.READ));
        input = new DataInputStream(new FileInputStream(descriptor));
        output = new DataOutputStream(new FileOutputStream(descriptor));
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

    public void write(int value) throws IOException {
        descriptor.file.write(value);
    }

    public void write(byte[] source) throws IOException {
        descriptor.file.write(source, 0, source.length);
    }

    public void write(byte[] source, int offset, int length) throws IOException {
        descriptor.file.write(source, offset, length);
    }

    public long getFilePointer() throws IOException {
        return descriptor.file.position();
    }

    public void seek(long position) throws IOException {
        if (position < 0) throw new IOException("Negative seek offset");
        descriptor.file.seek(position);
    }

    public long length() throws IOException {
        return descriptor.file.size();
    }

    public void setLength(long length) throws IOException {
        descriptor.file.resize(length);
    }

    public int skipBytes(int count) throws IOException {
        return count <= 0 ? 0 : (int) descriptor.file.skip(Math.min(count, length() - getFilePointer()));
    }

    public final void readFully(byte[] target) throws IOException {
        input.readFully(target);
    }

    public final void readFully(byte[] target, int offset, int length) throws IOException {
        input.readFully(target, offset, length);
    }

    public final String readLine() throws IOException {
        int next = read();
        if (next < 0) return null;
        StringBuilder line = new StringBuilder();
        for (; next >= 0 && next != '\n' && next != '\r'; next = read()) line.append((char) next);
        if (next == '\r' && (next = read()) >= 0 && next != '\n') descriptor.file.skip(-1);
        return line.toString();
    }

    public final boolean readBoolean() throws IOException {
        return input.readBoolean();
    }

    public final byte readByte() throws IOException {
        return input.readByte();
    }

    public final int readUnsignedByte() throws IOException {
        return input.readUnsignedByte();
    }

    public final short readShort() throws IOException {
        return input.readShort();
    }

    public final int readUnsignedShort() throws IOException {
        return input.readUnsignedShort();
    }

    public final char readChar() throws IOException {
        return input.readChar();
    }

    public final int readInt() throws IOException {
        return input.readInt();
    }

    public final long readLong() throws IOException {
        return input.readLong();
    }

    public final float readFloat() throws IOException {
        return input.readFloat();
    }

    public final double readDouble() throws IOException {
        return input.readDouble();
    }

    public final String readUTF() throws IOException {
        return input.readUTF();
    }

    public final void writeBoolean(boolean value) throws IOException {
        output.writeBoolean(value);
    }

    public final void writeByte(int value) throws IOException {
        output.writeByte(value);
    }

    public final void writeShort(int value) throws IOException {
        output.writeShort(value);
    }

    public final void writeChar(int value) throws IOException {
        output.writeChar(value);
    }

    public final void writeInt(int value) throws IOException {
        output.writeInt(value);
    }

    public final void writeLong(long value) throws IOException {
        output.writeLong(value);
    }

    public final void writeFloat(float value) throws IOException {
        output.writeFloat(value);
    }

    public final void writeDouble(double value) throws IOException {
        output.writeDouble(value);
    }

    public final void writeBytes(String value) throws IOException {
        output.writeBytes(value);
    }

    public final void writeChars(String value) throws IOException {
        output.writeChars(value);
    }

    public final void writeUTF(String value) throws IOException {
        output.writeUTF(value);
    }

    public final FileDescriptor getFD() throws IOException {
        return descriptor;
    }

    public final FileChannel getChannel() {
        return descriptor.channel(true, writable);
    }

    public void close() throws IOException {
        descriptor.close();
    }
}
