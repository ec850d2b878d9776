package jdk.internal.ref;

import isaforge.runtime.Cleanup;

/** Frees the memory of a direct buffer. */
public class Cleaner {
    private final Cleanup cleanup;

    private Cleaner(Cleanup cleanup) {
        this.cleanup = cleanup;
    }

    public static Cleaner create(Object object, Runnable action) {
        return action == null ? null : new Cleaner(new Cleanup(object, action));
    }

    public void clean() {
        cleanup.clean();
    }
}
