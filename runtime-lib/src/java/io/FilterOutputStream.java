package java.io;

public class FilterOutputStream extends OutputStream {
    protected OutputStream out;
    private boolean closed;

    public FilterOutputStream(OutputStream out) {
        this.out = out;
    }

    @Override
    public void write(int value) throws IOException {
        out.write(value);
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    @Override
    public void close() throws IOException {
        if (closed) return;
        closed = true;
        Throwable failure = null;
        try {
            flush();
        } catch (Throwable thrown) {
            failure = thrown;
            throw thrown;
        } finally {
            closeAfter(failure);
        }
    }

    private void closeAfter(Throwable failure) throws IOException {
        try {
            out.close();
        } catch (Throwable thrown) {
            if (failure != null && failure != thrown) thrown.addSuppressed(failure);
            throw thrown;
        }
    }
}
