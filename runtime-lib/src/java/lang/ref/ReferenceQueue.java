package java.lang.ref;

import isaforge.runtime.Machine;

/** The collector chains the references that it clears into an inbox, which every operation empties first. */
public class ReferenceQueue<T> {
    /** The collector wakes nobody, so a waiting thread looks this often. */
    private static final long POLL_MILLIS = 50;

    private static final int TAKEN = 0;
    private static final int ARRIVED = 1;

    /** Also the lock. Its last element stays null. */
    final Object[] inbox = new Object[3];
    private Reference<?> head;

    public ReferenceQueue() {}

    @SuppressWarnings("unchecked")
    public Reference<? extends T> poll() {
        if (head == null && inbox[ARRIVED] == null && inbox[TAKEN] == null) return null;
        synchronized (inbox) {
            receive();
            Reference<?> first = head;
            if (first == null) return null;
            head = first.next;
            first.next = null;
            first.queue = null;
            first.enqueued = false;
            return (Reference<? extends T>) first;
        }
    }

    public Reference<? extends T> remove() throws InterruptedException {
        return remove(0);
    }

    public Reference<? extends T> remove(long timeout) throws InterruptedException {
        if (timeout < 0) throw new IllegalArgumentException("Negative timeout value");
        long start = System.nanoTime();
        synchronized (inbox) {
            while (true) {
                Reference<? extends T> first = poll();
                long left = timeout == 0 ? POLL_MILLIS : timeout - (System.nanoTime() - start) / 1_000_000;
                if (first != null || left <= 0) return first;
                inbox.wait(left < POLL_MILLIS ? left : POLL_MILLIS);
            }
        }
    }

    boolean holds(Reference<?> reference) {
        synchronized (inbox) {
            receive();
            return reference.enqueued;
        }
    }

    boolean add(Reference<?> reference) {
        synchronized (inbox) {
            if (holds(reference) || reference.queue == null) return false;
            push(reference);
            inbox.notifyAll();
            return true;
        }
    }

    private void receive() {
        // One instruction takes the chain and leaves null, so no collection can come between the two.
        Machine.copyWords(inbox, ARRIVED, inbox, TAKEN, 2);
        for (Reference<?> reference = (Reference<?>) inbox[TAKEN], next; reference != null; reference = next) {
            next = reference.next;
            push(reference);
        }
        inbox[TAKEN] = null;
    }

    private void push(Reference<?> reference) {
        reference.next = head;
        reference.enqueued = true;
        head = reference;
    }
}
