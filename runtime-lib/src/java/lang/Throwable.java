package java.lang;

import isaforge.runtime.Backtrace;
import isaforge.runtime.Machine;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamField;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

public class Throwable implements Serializable {
    private String message;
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

    public static final class Serial {
        static final ObjectStreamField[] serialPersistentFields = {
            new ObjectStreamField("cause", Throwable.class),
            new ObjectStreamField("detailMessage", String.class),
            new ObjectStreamField("stackTrace", StackTraceElement[].class),
            new ObjectStreamField("suppressedExceptions", List.class),
        };

        /** In a stream, this stands for a trace that cannot be set. */
        static final StackTraceElement[] NO_TRACE = {new StackTraceElement("", "", null, Integer.MIN_VALUE)};

        /** For the exceptions whose streams have the cause in a field of their own. */
        public static void setCause(Throwable throwable, Throwable cause) {
            throwable.cause = cause;
            throwable.causeIsSet = true;
        }
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        List<Throwable> others = suppressed == null ? Collections.emptyList() : new ArrayList<>();
        if (suppressed != null) Collections.addAll(others, suppressed);
        ObjectOutputStream.PutField fields = out.putFields();
        fields.put("cause", causeIsSet ? cause : this);
        fields.put("detailMessage", message);
        fields.put("stackTrace", ignoresTrace ? Serial.NO_TRACE : frames());
        fields.put("suppressedExceptions", ignoresSuppressed ? null : others);
        out.writeFields();
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        ObjectInputStream.GetField fields = in.readFields();
        Throwable given = (Throwable) fields.get("cause", null);
        if (given != this) Serial.setCause(this, given);
        message = (String) fields.get("detailMessage", null);
        StackTraceElement[] frames = (StackTraceElement[]) fields.get("stackTrace", null);
        ignoresTrace = frames != null && frames.length == 1 && Serial.NO_TRACE[0].equals(frames[0]);
        if (frames != null && !ignoresTrace) trace = frames.clone();
        List<?> others = (List<?>) fields.get("suppressedExceptions", null);
        ignoresSuppressed = others == null;
        for (int i = 0; others != null && i < others.size(); i++) addSuppressed((Throwable) others.get(i));
    }
}
