package isaforge.atomic;

import isaforge.memory.Atomics;
import isaforge.memory.Memory;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

public final class IntegerUpdater<T> extends AtomicIntegerFieldUpdater<T> {
    private final UpdatedField field;

    public IntegerUpdater(Class<T> owner, String name) {
        field = new UpdatedField(owner, name);
        if (!field.hasType(int.class)) throw new IllegalArgumentException("Must be integer type");
        field.checkModifiers();
    }

    @Override
    public int get(T target) {
        return (int) Memory.get(target, field.offsetIn(target), 4);
    }

    @Override
    public void set(T target, int value) {
        Memory.put(target, field.offsetIn(target), 4, value);
    }

    @Override
    public void lazySet(T target, int value) {
        set(target, value);
    }

    @Override
    public boolean compareAndSet(T target, int expected, int value) {
        return (int) Atomics.exchange(target, field.offsetIn(target), 4, expected, value) == expected;
    }

    @Override
    public boolean weakCompareAndSet(T target, int expected, int value) {
        return compareAndSet(target, expected, value);
    }
}
