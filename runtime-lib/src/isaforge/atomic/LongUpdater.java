package isaforge.atomic;

import isaforge.memory.Atomics;
import isaforge.memory.Memory;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;

public final class LongUpdater<T> extends AtomicLongFieldUpdater<T> {
    private final UpdatedField field;

    public LongUpdater(Class<T> owner, String name) {
        field = new UpdatedField(owner, name);
        if (!field.hasType(long.class)) throw new IllegalArgumentException("Must be long type");
        field.checkModifiers();
    }

    @Override
    public long get(T target) {
        return Memory.get(target, field.offsetIn(target), 8);
    }

    @Override
    public void set(T target, long value) {
        Memory.put(target, field.offsetIn(target), 8, value);
    }

    @Override
    public void lazySet(T target, long value) {
        set(target, value);
    }

    @Override
    public boolean compareAndSet(T target, long expected, long value) {
        return Atomics.exchange(target, field.offsetIn(target), 8, expected, value) == expected;
    }

    @Override
    public boolean weakCompareAndSet(T target, long expected, long value) {
        return compareAndSet(target, expected, value);
    }
}
