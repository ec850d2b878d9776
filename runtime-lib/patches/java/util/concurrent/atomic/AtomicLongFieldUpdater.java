package java.util.concurrent.atomic;

import isaforge.atomic.LongUpdater;

public abstract class AtomicLongFieldUpdater<T> {
    public static <T> AtomicLongFieldUpdater<T> newUpdater(Class<T> owner, String name) {
        return new LongUpdater<>(owner, name);
    }
}
