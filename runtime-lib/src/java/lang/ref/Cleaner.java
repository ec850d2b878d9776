package java.lang.ref;

import isaforge.runtime.Cleanup;
import java.util.Objects;
import java.util.concurrent.ThreadFactory;

/** Has no thread: see {@link Cleanup}. */
public final class Cleaner {
    public interface Cleanable {
        void clean();
    }

    private Cleaner() {}

    public static Cleaner create() {
        return new Cleaner();
    }

    public static Cleaner create(ThreadFactory factory) {
        Objects.requireNonNull(factory, "threadFactory");
        return new Cleaner();
    }

    public Cleanable register(Object object, Runnable action) {
        return new Cleanup(Objects.requireNonNull(object, "obj"), Objects.requireNonNull(action, "action"));
    }
}
