package jdk.internal.misc;

import isaforge.memory.Atomics;
import isaforge.memory.Fields;
import isaforge.memory.Memory;
import isaforge.memory.OffHeap;
import isaforge.runtime.Linked;
import isaforge.runtime.Machine;
import isaforge.runtime.Missed;
import isaforge.runtime.Scheduler;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;

/** The native methods, and those that would take several fields or elements to share a word. */
public final class Unsafe {
    private static void registerNatives() {}

    public Object getReference(Object base, long offset) {
        return Memory.getReference(base, offset);
    }

    public void putReference(Object base, long offset, Object value) {
        Memory.putReference(base, offset, value);
    }

    public boolean getBoolean(Object base, long offset) {
        return (byte) Memory.get(base, offset, 1) != 0;
    }

    public void putBoolean(Object base, long offset, boolean value) {
        Memory.put(base, offset, 1, value ? 1 : 0);
    }

    public byte getByte(Object base, long offset) {
        return (byte) Memory.get(base, offset, 1);
    }

    public void putByte(Object base, long offset, byte value) {
        Memory.put(base, offset, 1, value);
    }

    public short getShort(Object base, long offset) {
        return (short) Memory.get(base, offset, 2);
    }

    public void putShort(Object base, long offset, short value) {
        Memory.put(base, offset, 2, value);
    }

    public char getChar(Object base, long offset) {
        return (char) Memory.get(base, offset, 2);
    }

    public void putChar(Object base, long offset, char value) {
        Memory.put(base, offset, 2, value);
    }

    public int getInt(Object base, long offset) {
        return (int) Memory.get(base, offset, 4);
    }

    public void putInt(Object base, long offset, int value) {
        Memory.put(base, offset, 4, value);
    }

    public long getLong(Object base, long offset) {
        return Memory.get(base, offset, 8);
    }

    public void putLong(Object base, long offset, long value) {
        Memory.put(base, offset, 8, value);
    }

    public float getFloat(Object base, long offset) {
        return Machine.floatFromBits(getInt(base, offset));
    }

    public void putFloat(Object base, long offset, float value) {
        Memory.put(base, offset, 4, Machine.floatBits(value));
    }

    public double getDouble(Object base, long offset) {
        return Machine.doubleFromBits(getLong(base, offset));
    }

    public void putDouble(Object base, long offset, double value) {
        Memory.put(base, offset, 8, Machine.doubleBits(value));
    }

    // With one processor, and no access ever moved past a call, every access is volatile.

    public Object getReferenceVolatile(Object base, long offset) {
        return getReference(base, offset);
    }

    public void putReferenceVolatile(Object base, long offset, Object value) {
        putReference(base, offset, value);
    }

    public boolean getBooleanVolatile(Object base, long offset) {
        return getBoolean(base, offset);
    }

    public void putBooleanVolatile(Object base, long offset, boolean value) {
        putBoolean(base, offset, value);
    }

    public byte getByteVolatile(Object base, long offset) {
        return getByte(base, offset);
    }

    public void putByteVolatile(Object base, long offset, byte value) {
        putByte(base, offset, value);
    }

    public short getShortVolatile(Object base, long offset) {
        return getShort(base, offset);
    }

    public void putShortVolatile(Object base, long offset, short value) {
        putShort(base, offset, value);
    }

    public char getCharVolatile(Object base, long offset) {
        return getChar(base, offset);
    }

    public void putCharVolatile(Object base, long offset, char value) {
        putChar(base, offset, value);
    }

    public int getIntVolatile(Object base, long offset) {
        return getInt(base, offset);
    }

    public void putIntVolatile(Object base, long offset, int value) {
        putInt(base, offset, value);
    }

    public long getLongVolatile(Object base, long offset) {
        return getLong(base, offset);
    }

    public void putLongVolatile(Object base, long offset, long value) {
        putLong(base, offset, value);
    }

    public float getFloatVolatile(Object base, long offset) {
        return getFloat(base, offset);
    }

    public void putFloatVolatile(Object base, long offset, float value) {
        putFloat(base, offset, value);
    }

    public double getDoubleVolatile(Object base, long offset) {
        return getDouble(base, offset);
    }

    public void putDoubleVolatile(Object base, long offset, double value) {
        putDouble(base, offset, value);
    }

    public void loadFence() {}

    public void storeFence() {}

    public void fullFence() {}

    public short getShortUnaligned(Object base, long offset) {
        return getShort(base, offset);
    }

    public void putShortUnaligned(Object base, long offset, short value) {
        putShort(base, offset, value);
    }

    public char getCharUnaligned(Object base, long offset) {
        return getChar(base, offset);
    }

    public void putCharUnaligned(Object base, long offset, char value) {
        putChar(base, offset, value);
    }

    public int getIntUnaligned(Object base, long offset) {
        return getInt(base, offset);
    }

    public void putIntUnaligned(Object base, long offset, int value) {
        putInt(base, offset, value);
    }

    public long getLongUnaligned(Object base, long offset) {
        return getLong(base, offset);
    }

    public void putLongUnaligned(Object base, long offset, long value) {
        putLong(base, offset, value);
    }

    public Object compareAndExchangeReference(Object base, long offset, Object expected, Object value) {
        return Atomics.exchangeReference(base, offset, expected, value);
    }

    public boolean compareAndSetReference(Object base, long offset, Object expected, Object value) {
        return Atomics.exchangeReference(base, offset, expected, value) == expected;
    }

    public byte compareAndExchangeByte(Object base, long offset, byte expected, byte value) {
        return (byte) Atomics.exchange(base, offset, 1, expected, value);
    }

    public short compareAndExchangeShort(Object base, long offset, short expected, short value) {
        return (short) Atomics.exchange(base, offset, 2, expected, value);
    }

    public int compareAndExchangeInt(Object base, long offset, int expected, int value) {
        return (int) Atomics.exchange(base, offset, 4, expected, value);
    }

    public boolean compareAndSetInt(Object base, long offset, int expected, int value) {
        return (int) Atomics.exchange(base, offset, 4, expected, value) == expected;
    }

    public long compareAndExchangeLong(Object base, long offset, long expected, long value) {
        return Atomics.exchange(base, offset, 8, expected, value);
    }

    public boolean compareAndSetLong(Object base, long offset, long expected, long value) {
        return Atomics.exchange(base, offset, 8, expected, value) == expected;
    }

    private long objectFieldOffset0(Field field) {
        return Fields.offsetOf(field.getDeclaringClass(), field.getName());
    }

    private long objectFieldOffset1(Class<?> owner, String name) {
        return Fields.offsetOf(owner, name);
    }

    private long staticFieldOffset0(Field field) {
        return objectFieldOffset0(field);
    }

    private Object staticFieldBase0(Field field) {
        return Machine.statics();
    }

    private int arrayBaseOffset0(Class<?> type) {
        return Memory.BASE;
    }

    private int arrayIndexScale0(Class<?> type) {
        return Memory.scaleOf(type);
    }

    private void ensureClassInitialized0(Class<?> type) {
        Linked.initialize(type);
    }

    public Object allocateInstance(Class<?> type) throws InstantiationException {
        String name = type.getName();
        Object instance = Linked.allocate(type);
        if (instance != null) return instance;
        if (!Modifier.isAbstract(type.getModifiers())) Missed.keep(name.concat(":allocate"));
        throw new InstantiationException(name);
    }

    private long allocateMemory0(long size) {
        return OffHeap.allocate(size);
    }

    private long reallocateMemory0(long address, long size) {
        return OffHeap.reallocate(address, size);
    }

    private void freeMemory0(long address) {
        OffHeap.free(address);
    }

    private void setMemory0(Object base, long offset, long count, byte value) {
        Memory.fill(base, offset, count, value);
    }

    private void copyMemory0(Object source, long from, Object target, long to, long count) {
        Memory.copy(source, from, target, to, count);
    }

    private void copySwapMemory0(Object source, long from, Object target, long to, long count, long size) {
        Memory.copySwapped(source, from, target, to, count, (int) size);
    }

    /** An absolute time is in milliseconds, and a relative one in nanoseconds. */
    public void park(boolean isAbsolute, long time) {
        long millis = isAbsolute ? Math.max(time, 0) - System.currentTimeMillis() : 0;
        Scheduler.park(!isAbsolute ? time : millis > 0 ? Scheduler.toNanos(millis, 0) : -1);
    }

    public void unpark(Object thread) {
        if (thread != null) Scheduler.unpark((Thread) thread);
    }

    private int getLoadAverage0(double[] averages, int count) {
        return -1;
    }

    public void throwException(Throwable thrown) throws Throwable {
        throw thrown;
    }
}
