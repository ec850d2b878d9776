package java.lang.ref;

import isaforge.runtime.Machine;

public abstract class Reference<T> {
    // The collector knows these three by their offsets. The linker keeps them because the constructor sets them.
    private T referent;
    private final Object[] inbox;
    Reference<?> next;

    /** Null once this has been enqueued and taken out again. */
    volatile ReferenceQueue<?> queue;
    boolean enqueued;

    /** {@code strength} is the device register that tells the collector how to treat the referent. */
    Reference(T referent, ReferenceQueue<? super T> queue, int strength) {
        this.referent = referent;
        this.inbox = queue == null ? null : queue.inbox;
        this.next = null;
        this.queue = queue;
        Machine.write(strength, Machine.handleOf(this));
    }

    public T get() {
        return referent;
    }

    public final boolean refersTo(T object) {
        return referent == object;
    }

    public void clear() {
        referent = null;
    }

    public boolean isEnqueued() {
        ReferenceQueue<?> target = queue;
        return target != null && target.holds(this);
    }

    public boolean enqueue() {
        referent = null;
        ReferenceQueue<?> target = queue;
        return target != null && target.add(this);
    }

    @Override
    protected Object clone() throws CloneNotSupportedException {
        throw new CloneNotSupportedException();
    }

    /** The caller has to keep the object in order to pass it. */
    public static void reachabilityFence(Object object) {}
}
