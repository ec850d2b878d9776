package java.io;

import isaforge.text.Encoding;
import isaforge.text.Utf16;
import isaforge.text.Utf8;
import java.nio.charset.Charset;

/** Writes text as UTF-8. */
public class PrintStream extends FilterOutputStream implements Appendable, Closeable {
    private static final int CHUNK_BYTES = 64;

    private final boolean flushes;
    private final byte[] chunk = new byte[CHUNK_BYTES];
    /** A high surrogate whose partner may come with the next call, or 0. */
    private char pending;
    private boolean failed;
    private boolean closed;

    public PrintStream(OutputStream out) {
        this(out, false);
    }

    public PrintStream(OutputStream out, boolean autoFlush) {
        super(out);
        if (out == null) throw new NullPointerException("Null output stream");
        flushes = autoFlush;
    }

    public PrintStream(OutputStream out, boolean autoFlush, String charset) throws UnsupportedEncodingException {
        this(out, autoFlush);
        if (Encoding.named(charset) != Encoding.UTF_8) throw new UnsupportedEncodingException(charset);
    }

    public PrintStream(OutputStream out, boolean autoFlush, Charset charset) {
        this(out, autoFlush);
        if (!charset.name().equals("UTF-8")) throw new UnsupportedOperationException("PrintStream writes only UTF-8");
    }

    public boolean checkError() {
        if (!closed) flush();
        return failed || out instanceof PrintStream inner && inner.checkError();
    }

    protected void setError() {
        failed = true;
    }

    protected void clearError() {
        failed = false;
    }

    @Override
    public void flush() {
        try {
            if (closed) failed = true;
            else out.flush();
        } catch (IOException exception) {
            failed = true;
        }
    }

    @Override
    public void close() {
        if (closed) return;
        flush();
        closed = true;
        try {
            out.close();
        } catch (IOException exception) {
            failed = true;
        }
    }

    @Override
    public void write(int value) {
        try {
            if (closed) failed = true;
            else out.write(value);
        } catch (IOException exception) {
            failed = true;
        }
        if (flushes && value == '\n') flush();
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        try {
            if (closed) failed = true;
            else out.write(bytes, offset, length);
        } catch (IOException exception) {
            failed = true;
        }
        if (flushes) flush();
    }

    public void writeBytes(byte[] bytes) {
        write(bytes, 0, bytes.length);
    }

    private void writeText(String text) {
        int size = 0;
        for (int i = 0, length = text.length(); i < length; i++) {
            int codePoint = text.charAt(i);
            if (pending != 0) {
                if (Utf16.isLow(codePoint)) codePoint = Utf16.combine(pending, codePoint);
                else chunk[size++] = '?';
                pending = 0;
            }
            if (codePoint < 0x80) chunk[size++] = (byte) codePoint;
            else if (Utf16.isHigh(codePoint)) pending = (char) codePoint;
            else size = Utf8.encode(codePoint, chunk, size);

            if (size >= CHUNK_BYTES - Utf8.MAX_BYTES) {
                write(chunk, 0, size);
                size = 0;
            }
        }
        if (size > 0) write(chunk, 0, size);
    }

    public void print(String text) {
        writeText(text == null ? "null" : text);
    }

    public void print(Object value) {
        writeText(String.valueOf(value));
    }

    public void print(char[] value) {
        writeText(String.valueOf(value));
    }

    public void print(boolean value) {
        writeText(String.valueOf(value));
    }

    public void print(char value) {
        writeText(String.valueOf(value));
    }

    public void print(int value) {
        writeText(String.valueOf(value));
    }

    public void print(long value) {
        writeText(String.valueOf(value));
    }

    public void print(float value) {
        writeText(String.valueOf(value));
    }

    public void print(double value) {
        writeText(String.valueOf(value));
    }

    public void println() {
        writeText("\n");
    }

    public void println(Object value) {
        print(String.valueOf(value));
        writeText("\n");
    }

    public void println(String value) {
        print(value);
        writeText("\n");
    }

    public void println(char[] value) {
        print(value);
        writeText("\n");
    }

    public void println(boolean value) {
        print(value);
        writeText("\n");
    }

    public void println(char value) {
        print(value);
        writeText("\n");
    }

    public void println(int value) {
        print(value);
        writeText("\n");
    }

    public void println(long value) {
        print(value);
        writeText("\n");
    }

    public void println(float value) {
        print(value);
        writeText("\n");
    }

    public void println(double value) {
        print(value);
        writeText("\n");
    }

    @Override
    public PrintStream append(CharSequence text) {
        print(String.valueOf(text));
        return this;
    }

    @Override
    public PrintStream append(CharSequence text, int start, int end) {
        return append((text == null ? "null" : text).subSequence(start, end));
    }

    @Override
    public PrintStream append(char unit) {
        print(unit);
        return this;
    }
}
