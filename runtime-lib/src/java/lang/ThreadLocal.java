package java.lang;

import java.util.Objects;
import java.util.function.Supplier;

public class ThreadLocal<T> {
    public ThreadLocal() {}

    public static <S> ThreadLocal<S> withInitial(Supplier<? extends S> supplier) {
        Objects.requireNonNull(supplier);
        return new ThreadLocal<>() {
            @Override
            protected S initialValue() {
                return supplier.get();
            }
        };
    }

    protected T initialValue() {
        return null;
    }

    @SuppressWarnings("unchecked")
    public T get() {
        ThreadLocalTable.Entry entry = table().find(this);
        if (entry != null) return (T) entry.value;
        T value = initialValue();
        table().put(this, value);
        return value;
    }

    public void set(T value) {
        table().put(this, value);
    }

    public void remove() {
        table().remove(this);
    }

    ThreadLocalTable table() {
        Thread thread = Thread.currentThread();
        if (thread.threadLocals == null) thread.threadLocals = new ThreadLocalTable();
        return thread.threadLocals;
    }
}
