import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import sun.misc.Unsafe;

/** Lookups whose class or name comes from another method, and scans of the members of constant classes. */
public class FarLookups {
    static class Counter { volatile int count; }
    static class Total { volatile long sum; }
    static class Holder { volatile String held; }
    static class Cell { int value; static int shared; }
    static class Raw { int word = 7; }

    static <T> AtomicIntegerFieldUpdater<T> farClass(Class<T> type) {
        return AtomicIntegerFieldUpdater.newUpdater(type, "count");
    }

    static AtomicLongFieldUpdater<Total> farName(String name) {
        return AtomicLongFieldUpdater.newUpdater(Total.class, name);
    }

    static <T> AtomicReferenceFieldUpdater<T, String> farBoth(Class<T> type, String name) {
        return AtomicReferenceFieldUpdater.newUpdater(type, String.class, name);
    }

    static VarHandle handle(Class<?> type, String name, boolean isStatic) throws Exception {
        if (isStatic) return MethodHandles.lookup().findStaticVarHandle(type, name, int.class);
        return MethodHandles.lookup().findVarHandle(type, name, int.class);
    }

    static Unsafe findUnsafe() throws Exception {
        Class<Unsafe> type = Unsafe.class;
        for (Field field : type.getDeclaredFields()) {
            if (field.getType() != type) continue;
            field.setAccessible(true);
            return type.cast(field.get(null));
        }
        return null;
    }

    static long offset(Unsafe unsafe, Class<?> type, String name) throws Exception {
        return unsafe.objectFieldOffset(type.getDeclaredField(name));
    }

    static Method find(Class<?> type, String name) {
        for (Method method : type.getMethods()) {
            if (method.getName().equals(name)) return method;
        }
        return null;
    }

    public static void main(String[] args) throws Exception {
        System.out.println(farClass(Counter.class).incrementAndGet(new Counter()));
        System.out.println(farName("SUM".toLowerCase()).addAndGet(new Total(), 5));
        System.out.println(farBoth(Holder.class, "held").compareAndSet(new Holder(), null, "x"));
        System.out.println((int) handle(Cell.class, "value", false).getAndAdd(new Cell(), 1));
        handle(Cell.class, "shared", true).set(3);
        System.out.println(Cell.shared);
        Unsafe unsafe = findUnsafe();
        System.out.println(unsafe.getInt(new Raw(), offset(unsafe, Raw.class, "word")));

        for (Constructor<?> constructor : AtomicBoolean.class.getConstructors()) {
            if (constructor.getParameterCount() == 1) System.out.println(constructor.newInstance(true));
        }
        for (Method method : Runnable.class.getDeclaredMethods()) {
            method.invoke((Runnable) () -> System.out.println(method));
        }
        System.out.println(find(BitSet.class, "cardinality").invoke(BitSet.valueOf(new long[] {7})));
    }
}
