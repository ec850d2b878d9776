package java.util.concurrent.atomic;

import isaforge.atomic.ReferenceUpdater;

public abstract class AtomicReferenceFieldUpdater<T, V> {
    public static <T, V> AtomicReferenceFieldUpdater<T, V> newUpdater(Class<T> owner, Class<V> type, String name) {
        return new ReferenceUpdater<>(owner, type, name);
    }
}
