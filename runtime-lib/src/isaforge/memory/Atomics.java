package isaforge.memory;

import isaforge.runtime.Scheduler;

/** Compare-and-exchange, on which every other atomic update is built. Each gives the value that it found. */
public final class Atomics {
    private Atomics() {}

    public static Object exchangeReference(Object base, long offset, Object expected, Object value) {
        Scheduler.disablePreemption();
        try {
            Object found = Memory.getReference(base, offset);
            if (found == expected) Memory.putReference(base, offset, value);
            return found;
        } finally {
            Scheduler.enablePreemption();
        }
    }

    public static Object swapReference(Object base, long offset, Object value) {
        while (true) {
            Object found = Memory.getReference(base, offset);
            if (exchangeReference(base, offset, found, value) == found) return found;
        }
    }

    /** Compares the low {@code size} bytes. */
    public static long exchange(Object base, long offset, int size, long expected, long value) {
        Scheduler.disablePreemption();
        try {
            long found = Memory.get(base, offset, size);
            if (Memory.isSame(found, expected, size)) Memory.put(base, offset, size, value);
            return found;
        } finally {
            Scheduler.enablePreemption();
        }
    }
}
