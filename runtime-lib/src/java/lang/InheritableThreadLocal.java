package java.lang;

public class InheritableThreadLocal<T> extends ThreadLocal<T> {
    public InheritableThreadLocal() {}

    protected T childValue(T parentValue) {
        return parentValue;
    }

    @Override
    ThreadLocalTable table() {
        Thread thread = Thread.currentThread();
        if (thread.inheritableThreadLocals == null) thread.inheritableThreadLocals = new ThreadLocalTable();
        return thread.inheritableThreadLocals;
    }
}
