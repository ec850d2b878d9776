package java.lang.ref;

import isaforge.runtime.Devices;

/** Without finalizers, an object is phantom reachable as soon as weak references to it are cleared. */
public class PhantomReference<T> extends Reference<T> {
    public PhantomReference(T referent, ReferenceQueue<? super T> queue) {
        super(referent, queue, Devices.WEAK_REFERENCE);
    }

    @Override
    public T get() {
        return null;
    }
}
