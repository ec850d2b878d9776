/** Causes, suppression and the layout of stack traces. */
public class Throwables {
    public static void main(String[] arguments) {
        for (int i = 0; i < 20; i++) {
            try {
                System.out.println(i + ": " + evaluate(i));
            } catch (Throwable thrown) {
                System.out.println(i + " throws " + thrown);
            }
        }
    }

    static Object evaluate(int which) throws Throwable {
        switch (which) {
            case 0: return trace(nested());
            case 1: return trace(cycle());
            case 2: return trace(new Custom());
            case 3: return trace(new Custom().inner);
            case 4: return trace(nested().fillInStackTrace());
            case 5: return trace(suppress(new Quiet(), new Error(), false).fillInStackTrace());
            case 6: return trace(invented());
            case 7: return overflow();
            case 8: return suppress(new Error(), null, true);
            case 9: return suppress(new Error(), null, false);
            case 10: return new Exception("a", null).initCause(new Error("b"));
            case 11: return new ClassNotFoundException().initCause(null);
            case 12: return new RuntimeException(new Error("inner")) + " " + new RuntimeException((Throwable) null);
            case 13: return new AssertionError(1.5) + " " + new AssertionError(new Error("e")).getCause();
            case 14: return new ArrayIndexOutOfBoundsException(3) + " " + new IndexOutOfBoundsException(4L);
            case 15: return new ExceptionInInitializerError(new Error()).getException();
            case 16: return new TypeNotPresentException("T", null) + " " + new BootstrapMethodError(new Error());
            case 17: return new java.io.UncheckedIOException(new java.io.EOFException("end"));
            case 18:
                new Error().setStackTrace(new StackTraceElement[1]);
                return "done";
            case 19: return new StackTraceElement(null, "m", null, 0);
            default: throw new AssertionError(which);
        }
    }

    static class Quiet extends RuntimeException {
        Quiet() {
            super("quiet", null, false, false);
        }
    }

    static class Custom extends IllegalStateException {
        final Throwable inner = new Error("made in a constructor of another throwable");
    }

    static class Resource implements AutoCloseable {
        public void close() {
            throw new IllegalStateException("close");
        }
    }

    static String trace(Throwable throwable) {
        throwable.printStackTrace(System.out);
        return throwable.getSuppressed().length + " suppressed";
    }

    static Throwable nested() {
        try (Resource resource = new Resource()) {
            int[] none = {};
            return new Error("" + none[2]);
        } catch (RuntimeException exception) {
            return new Exception("outer", exception);
        }
    }

    static Throwable cycle() {
        Throwable first = new Exception("first");
        return first.initCause(new Exception("second", first));
    }

    static Throwable suppress(Throwable throwable, Throwable other, boolean itself) {
        throwable.addSuppressed(itself ? throwable : other);
        return throwable;
    }

    static Throwable invented() {
        Throwable throwable = new Throwable();
        throwable.setStackTrace(new StackTraceElement[] {
            new StackTraceElement("a.B", "m", null, 1),
            new StackTraceElement("a.B", "m", "B.java", -1),
            new StackTraceElement("a.B", "m", "B.java", -2),
            new StackTraceElement("loader", "module", "1", "a.B", "m", "B.java", 3),
            new StackTraceElement("loader", null, null, "a.B", "m", "B.java", 3),
        });
        return throwable;
    }

    static int overflow() {
        try {
            return descend();
        } catch (StackOverflowError error) {
            return error.getStackTrace().length;
        }
    }

    static int descend() {
        return descend() + 1;
    }
}
