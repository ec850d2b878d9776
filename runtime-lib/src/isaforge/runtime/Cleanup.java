package isaforge.runtime;

import java.lang.ref.Cleaner;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;

/** An action to run once an object is gone. Those that are due run in System.gc, and when another is registered. */
public final class Cleanup extends PhantomReference<Object> implements Cleaner.Cleanable {
    private static final ReferenceQueue<Object> DUE = new ReferenceQueue<>();

    /** A list of those yet to run, which keeps them reachable. */
    private static Cleanup newest;
    private Cleanup older;
    private Cleanup newer;
    private Runnable action;

    static {
        Collector.cleaning = Cleanup::runDue;
    }

    public Cleanup(Object object, Runnable action) {
        super(object, DUE);
        runDue();
        this.action = action;
        synchronized (DUE) {
            older = newest;
            if (older != null) older.newer = this;
            newest = this;
        }
        Reference.reachabilityFence(object);
    }

    @Override
    public void clean() {
        Runnable taken;
        synchronized (DUE) {
            taken = action;
            if (taken == null) return;
            action = null;
            if (older != null) older.newer = newer;
            if (newer != null) newer.older = older;
            else newest = older;
            older = newer = null;
        }
        clear();
        taken.run();
    }

    private static void runDue() {
        for (Reference<?> due = DUE.poll(); due != null; due = DUE.poll()) {
            try {
                ((Cleanup) due).clean();
            } catch (Throwable ignored) {
                // As Cleaner specifies.
            }
        }
    }
}
