package isaforge.atomic;

import isaforge.memory.Atomics;
import isaforge.memory.Memory;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;

public final class ReferenceUpdater<T, V> extends AtomicReferenceFieldUpdater<T, V> {
    private final UpdatedField field;
    private final Class<V> type;

    public ReferenceUpdater(Class<T> owner, Class<V> type, String name) {
        field = new UpdatedField(owner, name);
        this.type = type;
        if (!field.hasType(type)) throw new ClassCastException();
        if (type.isPrimitive()) throw new IllegalArgumentException("Must be reference type");
        field.checkModifiers();
    }

    @Override
    public V get(T target) {
        return type.cast(Memory.getReference(target, field.offsetIn(target)));
    }

    @Override
    public void set(T target, V value) {
        Memory.putReference(target, field.offsetIn(target), type.cast(value));
    }

    @Override
    public void lazySet(T target, V value) {
        set(target, value);
    }

    @Override
    public boolean compareAndSet(T target, V expected, V value) {
        return Atomics.exchangeReference(target, field.offsetIn(target), expected, type.cast(value)) == expected;
    }

    @Override
    public boolean weakCompareAndSet(T target, V expected, V value) {
        return compareAndSet(target, expected, value);
    }
}
