package java.util;

import isaforge.format.Conversions;
import isaforge.format.Specifier;
import isaforge.text.Charsets;
import isaforge.text.TextDefaults;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;

/** Much library code formats its messages, and the JDK's Formatter would bring patterns, calendars and locales. */
public final class Formatter implements Closeable, Flushable {
    /** Null once closed. */
    private Appendable out;
    private final Locale locale;
    /** Tells the default locale of a program that has not touched Locale from no locale. Both are null. */
    private boolean hasFirstDefault;
    private IOException failure;

    public Formatter() {
        this((Appendable) null);
    }

    public Formatter(Appendable out) {
        this(out, TextDefaults.formatLocale);
        hasFirstDefault = locale == null;
    }

    public Formatter(Locale locale) {
        this((Appendable) null, locale);
    }

    public Formatter(Appendable out, Locale locale) {
        this.out = out == null ? new StringBuilder() : out;
        this.locale = locale;
    }

    public Formatter(PrintStream out) {
        this((Appendable) Objects.requireNonNull(out));
    }

    public Formatter(OutputStream out) {
        this(new BufferedWriter(new OutputStreamWriter(out)));
    }

    public Formatter(OutputStream out, String charset) throws UnsupportedEncodingException {
        this(out, charset, Locale.getDefault(Locale.Category.FORMAT));
    }

    public Formatter(OutputStream out, String charset, Locale locale) throws UnsupportedEncodingException {
        this(out, Charsets.named(charset), locale);
    }

    public Formatter(OutputStream out, Charset charset, Locale locale) {
        this(new BufferedWriter(new OutputStreamWriter(out, charset)), locale);
    }

    public Formatter(String path) throws FileNotFoundException {
        this(new File(path));
    }

    public Formatter(String path, String charset) throws FileNotFoundException, UnsupportedEncodingException {
        this(new File(path), charset);
    }

    public Formatter(String path, String charset, Locale locale)
            throws FileNotFoundException, UnsupportedEncodingException {
        this(new File(path), charset, locale);
    }

    public Formatter(String path, Charset charset, Locale locale) throws IOException {
        this(new File(path), charset, locale);
    }

    public Formatter(File file) throws FileNotFoundException {
        this(new FileOutputStream(file));
    }

    public Formatter(File file, String charset) throws FileNotFoundException, UnsupportedEncodingException {
        this(file, charset, Locale.getDefault(Locale.Category.FORMAT));
    }

    public Formatter(File file, String charset, Locale locale)
            throws FileNotFoundException, UnsupportedEncodingException {
        this(Charsets.named(charset), file, locale);
    }

    public Formatter(File file, Charset charset, Locale locale) throws IOException {
        this(Objects.requireNonNull(charset, "charset"), file, locale);
    }

    /** The charset comes first, so that a bad one leaves the file alone. */
    private Formatter(Charset charset, File file, Locale locale) throws FileNotFoundException {
        this(new FileOutputStream(file), charset, locale);
    }

    public Locale locale() {
        out();
        return hasFirstDefault ? Locale.US : locale;
    }

    public Appendable out() {
        if (out == null) throw new FormatterClosedException();
        return out;
    }

    public IOException ioException() {
        return failure;
    }

    public Formatter format(String format, Object... arguments) {
        return format(locale, format, arguments);
    }

    public Formatter format(Locale locale, String format, Object... arguments) {
        out();
        Specifier first = Specifier.parseAll(format);
        int done = 0;
        int ordinary = 0;
        int position = 0;
        try {
            for (Specifier specifier = first; specifier != null; done = specifier.end, specifier = specifier.next) {
                if (specifier.index == 0 || specifier.index == Specifier.OVERFLOW) {
                    throw new IllegalFormatArgumentIndexException(specifier.index);
                }
                if (done < specifier.start) out.append(format, done, specifier.start);
                Object argument = null;
                if (specifier.takesArgument()) {
                    if (!specifier.has('<')) position = specifier.index > 0 ? specifier.index : ++ordinary;
                    if (position == 0 || arguments != null && position > arguments.length) {
                        throw new MissingFormatArgumentException(specifier.toString());
                    }
                    if (arguments != null) argument = arguments[position - 1];
                }
                Formatter target = locale == this.locale ? this : new Formatter(out, locale);
                Conversions.write(target, specifier, argument, locale);
            }
            if (done < format.length()) out.append(format, done, format.length());
        } catch (IOException exception) {
            failure = exception;
        }
        return this;
    }

    @Override
    public void flush() {
        try {
            if (out() instanceof Flushable flushable) flushable.flush();
        } catch (IOException exception) {
            failure = exception;
        }
    }

    @Override
    public void close() {
        try {
            if (out instanceof Closeable closeable) closeable.close();
        } catch (IOException exception) {
            failure = exception;
        } finally {
            out = null;
        }
    }

    @Override
    public String toString() {
        return out().toString();
    }
}
