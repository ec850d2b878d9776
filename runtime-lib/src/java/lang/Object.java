package java.lang;

import isaforge.runtime.Linked;
import isaforge.runtime.Machine;
import isaforge.text.Digits;

public class Object {
    public Object() {}

    public final Class<?> getClass() {
        return Linked.classes[Machine.classIndexOf(this)];
    }

    public int hashCode() {
        return System.identityHashCode(this);
    }

    public boolean equals(Object other) {
        return this == other;
    }

    protected Object clone() throws CloneNotSupportedException {
        Class<?> type = getClass();
        if (!type.isArray() && !(this instanceof Cloneable)) throw new CloneNotSupportedException(type.name);
        int size = Machine.sizeOf(this);
        Object copy = Machine.allocate(type.allocationIndex(), size);
        Machine.copyWords(this, 0, copy, 0, type.wideElements ? 2 * size : size);
        return copy;
    }

    public String toString() {
        return getClass().name + "@" + Digits.ofBits(hashCode() & 0xffffffffL, 4);
    }

    /** With one thread, nobody is waiting. */
    public final void notify() {
        Machine.checkMonitor(this);
    }

    public final void notifyAll() {
        Machine.checkMonitor(this);
    }

    public final void wait() throws InterruptedException {
        throw new UnsupportedOperationException("Object.wait needs threads, which this runtime does not have");
    }

    public final void wait(long millis) throws InterruptedException {
        wait();
    }

    public final void wait(long millis, int nanos) throws InterruptedException {
        wait();
    }

    protected void finalize() throws Throwable {}
}
