package java.io;

import isaforge.text.Charsets;
import isaforge.text.Encoding;
import isaforge.text.Utf16;
import isaforge.text.Utf8;
import java.nio.charset.Charset;
import java.util.Formatter;
import java.util.Locale;
import java.util.Objects;

/** Encodes UTF-8 itself, so that most programs link no Charset. */
public class PrintStream extends FilterOutputStream implements Appendable, Closeable {
    private static final int CHUNK_BYTES = 64;

    private final boolean flushes;
    private final byte[] chunk = new byte[CHUNK_BYTES];
    /** A high surrogate whose partner may come with the next call, or 0. */
    private char pending;
    private boolean failed;
    private boolean closed;
    /** Null for UTF-8. */
    private Encoder encoder;

    /** Not final, so that it is linked only if one is made. */
    private class Encoder extends OutputStream {
        final Charset charset;
        private final Writer writer;

        Encoder(Charset charset) {
            this.charset = charset;
            writer = new OutputStreamWriter(this, charset);
        }

        void encode(String text) {
            try {
                writer.write(text);
                writer.flush();
            } catch (IOException exception) {
                failed = true;
            }
        }

        @Override
        public void write(int value) {
            PrintStream.this.write(value);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            PrintStream.this.write(bytes, offset, length);
        }
    }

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
        if (Encoding.find(charset) != Encoding.UTF_8) encoder = new Encoder(Charsets.named(charset));
    }

    /** The linker calls this one where the name is a constant for UTF-8. */
    private PrintStream(OutputStream out, boolean autoFlush, CharSequence utf8) {
        this(out, autoFlush);
    }

    public PrintStream(OutputStream out, boolean autoFlush, Charset charset) {
        this(out, autoFlush);
        if (!charset.name().equals("UTF-8")) encoder = new Encoder(charset);
    }

    public PrintStream(String path) throws FileNotFoundException {
        this(new FileOutputStream(path));
    }

    public PrintStream(String path, String charset) throws FileNotFoundException, UnsupportedEncodingException {
        this(new File(path), charset);
    }

    public PrintStream(String path, Charset charset) throws IOException {
        this(new File(path), charset);
    }

    public PrintStream(File file) throws FileNotFoundException {
        this(new FileOutputStream(file));
    }

    public PrintStream(File file, String charset) throws FileNotFoundException, UnsupportedEncodingException {
        this(Charsets.named(charset), file);
    }

    public PrintStream(File file, Charset charset) throws IOException {
        this(Objects.requireNonNull(charset, "charset"), file);
    }

    /** The charset comes first, so that a bad one leaves the file alone. */
    private PrintStream(Charset charset, File file) throws FileNotFoundException {
        this(new FileOutputStream(file), false, charset);
    }

    public Charset charset() {
        return encoder == null ? Charset.defaultCharset() : encoder.charset;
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
    public synchronized void flush() {
        try {
            if (closed) failed = true;
            else out.flush();
        } catch (IOException exception) {
            failed = true;
        }
    }

    @Override
    public synchronized void close() {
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
    public synchronized void write(int value) {
        try {
            if (closed) failed = true;
            else out.write(value);
        } catch (IOException exception) {
            failed = true;
        }
        if (flushes && value == '\n') flush();
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
        try {
            if (closed) failed = true;
            else out.write(bytes, offset, length);
        } catch (IOException exception) {
            failed = true;
        }
        if (flushes) flush();
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        write(bytes, 0, bytes.length);
    }

    public void writeBytes(byte[] bytes) {
        write(bytes, 0, bytes.length);
    }

    private synchronized void writeText(String text) {
        if (encoder != null) {
            encoder.encode(text);
            return;
        }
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
        String text = String.valueOf(value);
        synchronized (this) {
            print(text);
            writeText("\n");
        }
    }

    public synchronized void println(String value) {
        print(value);
        writeText("\n");
    }

    public synchronized void println(char[] value) {
        print(value);
        writeText("\n");
    }

    public synchronized void println(boolean value) {
        print(value);
        writeText("\n");
    }

    public synchronized void println(char value) {
        print(value);
        writeText("\n");
    }

    public synchronized void println(int value) {
        print(value);
        writeText("\n");
    }

    public synchronized void println(long value) {
        print(value);
        writeText("\n");
    }

    public synchronized void println(float value) {
        print(value);
        writeText("\n");
    }

    public synchronized void println(double value) {
        print(value);
        writeText("\n");
    }

    public PrintStream printf(String format, Object... arguments) {
        return format(format, arguments);
    }

    public PrintStream printf(Locale locale, String format, Object... arguments) {
        return format(locale, format, arguments);
    }

    public synchronized PrintStream format(String format, Object... arguments) {
        new Formatter(this).format(format, arguments);
        return this;
    }

    public synchronized PrintStream format(Locale locale, String format, Object... arguments) {
        new Formatter(this, locale).format(format, arguments);
        return this;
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
