package java.lang;

import java.lang.ref.WeakReference;

/** One thread's values, in a chained hash table. Only that thread uses it. */
class ThreadLocalTable {
    /** One whose key is gone stays until the table is full. */
    static final class Entry extends WeakReference<ThreadLocal<?>> {
        Object value;
        Entry next;

        Entry(ThreadLocal<?> key) {
            super(key);
        }
    }

    private static final int MIN_BUCKETS = 8;

    private Entry[] buckets = new Entry[MIN_BUCKETS];
    private int count;

    Entry find(ThreadLocal<?> key) {
        Entry entry = buckets[indexOf(key)];
        while (entry != null && entry.get() != key) entry = entry.next;
        return entry;
    }

    void put(ThreadLocal<?> key, Object value) {
        Entry entry = find(key);
        if (entry == null) {
            if (count == buckets.length) rebuild();
            entry = new Entry(key);
            link(entry, key);
        }
        entry.value = value;
    }

    void remove(ThreadLocal<?> key) {
        int index = indexOf(key);
        for (Entry entry = buckets[index], previous = null; entry != null; previous = entry, entry = entry.next) {
            if (entry.get() != key) continue;
            if (previous == null) buckets[index] = entry.next;
            else previous.next = entry.next;
            count--;
            return;
        }
    }

    /** For a table of inheritable values. */
    @SuppressWarnings("unchecked")
    ThreadLocalTable forChild() {
        ThreadLocalTable copy = new ThreadLocalTable();
        for (Entry first : buckets) {
            for (Entry entry = first; entry != null; entry = entry.next) {
                InheritableThreadLocal<Object> key = (InheritableThreadLocal<Object>) entry.get();
                if (key != null) copy.put(key, key.childValue(entry.value));
            }
        }
        return copy;
    }

    private void rebuild() {
        Entry[] old = buckets;
        int live = 0;
        for (Entry first : old) {
            for (Entry entry = first; entry != null; entry = entry.next) if (entry.get() != null) live++;
        }
        buckets = new Entry[MIN_BUCKETS + 2 * live];
        count = 0;
        for (Entry entry : old) {
            while (entry != null) {
                Entry next = entry.next;
                ThreadLocal<?> key = entry.get();
                if (key != null) link(entry, key);
                entry = next;
            }
        }
    }

    private void link(Entry entry, ThreadLocal<?> key) {
        int index = indexOf(key);
        entry.next = buckets[index];
        buckets[index] = entry;
        count++;
    }

    private int indexOf(ThreadLocal<?> key) {
        return System.identityHashCode(key) % buckets.length;
    }
}
