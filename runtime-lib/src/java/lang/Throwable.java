package java.lang;

import isaforge.runtime.Backtrace;
import isaforge.runtime.Machine;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.Serializable;

public class Throwable implements Serializable {
    private final String message;
    private Throwable cause;
    private boolean causeIsSet;
    private boolean ignoresSuppressed;
    private boolean ignoresTrace;
    /** Null while there are none. */
    private Throwable[] suppressed;
    /** Return addresses, from which the trace is made when it is first needed. */
    private int[] addresses;
    private StackTraceElement[] trace;

    public Throwable() {
        this((String) null);
    }

    public Throwable(String message) {
        fillInStackTrace();
        this.message = message;
    }

    public Throwable(String message, Throwable cause) {
        this(message, cause, true, true);
    }

    public Throwable(Throwable cause) {
        this(cause == null ? null : cause.toString(), cause);
    }

    protected Throwable(String message, Throwable cause, boolean suppresses, boolean keepsTrace) {
        if (keepsTrace) fillInStackTrace();
        this.message = message;
        this.cause = cause;
        causeIsSet = true;
        ignoresSuppressed = !suppresses;
        ignoresTrace = !keepsTrace;
    }

    public String getMessage() {
        return message;
    }

    public String getLocalizedMessage() {
        return getMessage();
    }

    public Throwable getCause() {
        return cause;
    }

    public Throwable initCause(Throwable cause) {
        if (causeIsSet) {
            String offered = cause == null ? "a null" : cause.toString();
            throw new IllegalStateException("Can't overwrite cause with " + offered, this);
        }
        if (cause == this) throw new IllegalArgumentException("Self-causation not permitted", this);
        this.cause = cause;
        causeIsSet = true;
        return this;
    }

    public final void addSuppressed(Throwable other) {
        if (other == this) throw new IllegalArgumentException("Self-suppression not permitted", other);
        if (other == null) throw new NullPointerException("Cannot suppress a null exception.");
        if (ignoresSuppressed) return;
        int count = suppressed == null ? 0 : suppressed.length;
        Throwable[] longer = new Throwable[count + 1];
        if (count > 0) Machine.copyWords(suppressed, 0, longer, 0, count);
        longer[count] = other;
        suppressed = longer;
    }

    public final Throwable[] getSuppressed() {
        return suppressed == null ? new Throwable[0] : suppressed.clone();
    }

    @Override
    public String toString() {
        String detail = getLocalizedMessage();
        return detail == null ? getClass().name : getClass().name + ": " + detail;
    }

    public Throwable fillInStackTrace() {
        if (!ignoresTrace) {
            addresses = Backtrace.capture();
            trace = null;
        }
        return this;
    }

    public StackTraceElement[] getStackTrace() {
        return frames().clone();
    }

    public void setStackTrace(StackTraceElement[] frames) {
        StackTraceElement[] copy = frames.clone();
        for (int i = 0; i < copy.length; i++) {
            if (copy[i] == null) throw new NullPointerException("stackTrace[" + i + "]");
        }
        if (!ignoresTrace) trace = copy;
    }

    private StackTraceElement[] frames() {
        if (trace == null) trace = Backtrace.resolve(addresses == null ? new int[0] : addresses, getClass());
        return trace;
    }

    public void printStackTrace() {
        printStackTrace(System.err);
    }

    public void printStackTrace(PrintStream stream) {
        new Report() {
            @Override
            void line(String text) {
                stream.println(text);
            }
        }.print(this, "", "", new StackTraceElement[0]);
    }

    public void printStackTrace(PrintWriter writer) {
        new Report() {
            @Override
            void line(String text) {
                writer.println(text);
            }
        }.print(this, "", "", new StackTraceElement[0]);
    }

    /** One run of printStackTrace. It remembers what it has shown, as causes may form a cycle. */
    private abstract static class Report {
        private Shown shown;

        private static final class Shown {
            Throwable throwable;
            Shown next;
        }

        abstract void line(String text);

        final void print(Throwable throwable, String indent, String caption, StackTraceElement[] outer) {
            if (!isNew(throwable)) {
                line(indent + caption + "[CIRCULAR REFERENCE: " + throwable.toString() + "]");
                return;
            }
            line(indent + caption + throwable.toString());
            StackTraceElement[] frames = throwable.frames();
            int own = frames.length;
            for (int i = outer.length; own > 0 && i > 0 && frames[own - 1].equals(outer[i - 1]); i--) own--;
            for (int i = 0; i < own; i++) line(indent + "\tat " + frames[i].toString());
            if (own < frames.length) line(indent + "\t... " + (frames.length - own) + " more");

            if (throwable.suppressed != null) {
                for (Throwable other : throwable.suppressed) print(other, indent + "\t", "Suppressed: ", frames);
            }
            Throwable cause = throwable.getCause();
            if (cause != null) print(cause, indent, "Caused by: ", frames);
        }

        private boolean isNew(Throwable throwable) {
            for (Shown entry = shown; entry != null; entry = entry.next) {
                if (entry.throwable == throwable) return false;
            }
            Shown entry = new Shown();
            entry.throwable = throwable;
            entry.next = shown;
            shown = entry;
            return true;
        }
    }
}
