package java.util.concurrent.atomic;

import isaforge.atomic.IntegerUpdater;

public abstract class AtomicIntegerFieldUpdater<T> {
    public static <T> AtomicIntegerFieldUpdater<T> newUpdater(Class<T> owner, String name) {
        return new IntegerUpdater<>(owner, name);
    }
}
