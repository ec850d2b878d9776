package java.lang.ref;

import isaforge.runtime.Devices;

public class SoftReference<T> extends Reference<T> {
    public SoftReference(T referent) {
        this(referent, null);
    }

    public SoftReference(T referent, ReferenceQueue<? super T> queue) {
        super(referent, queue, Devices.SOFT_REFERENCE);
    }

    /** Declared here as in the JDK, whose own method would otherwise be adopted. */
    @Override
    public T get() {
        return super.get();
    }
}
