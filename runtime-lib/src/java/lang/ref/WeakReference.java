package java.lang.ref;

import isaforge.runtime.Devices;

public class WeakReference<T> extends Reference<T> {
    public WeakReference(T referent) {
        this(referent, null);
    }

    public WeakReference(T referent, ReferenceQueue<? super T> queue) {
        super(referent, queue, Devices.WEAK_REFERENCE);
    }
}
