package java.lang;

import isaforge.runtime.Linked;
import isaforge.runtime.Machine;
import isaforge.runtime.Scheduler;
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

    public final void notify() {
        Machine.schedule(Scheduler.NOTIFY, this, 0);
    }

    public final void notifyAll() {
        Machine.schedule(Scheduler.NOTIFY_ALL, this, 0);
    }

    public final void wait() throws InterruptedException {
        Scheduler.await(this, 0);
    }

    public final void wait(long millis) throws InterruptedException {
        wait(millis, 0);
    }

    public final void wait(long millis, int nanos) throws InterruptedException {
        Scheduler.await(this, Scheduler.toNanos(millis, nanos));
    }

    protected void finalize() throws Throwable {}
}
