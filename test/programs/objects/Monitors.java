/** Synchronized methods and blocks hold their monitor inside, count re-entries, and release it on every way out. */
public class Monitors {
    static final Monitors FIRST = new Monitors(), SECOND = new Monitors();
    long total;

    /** Only the owner of a monitor may notify. */
    static char held(Object lock) {
        try {
            lock.notify();
            return 'H';
        } catch (IllegalMonitorStateException e) {
            return '-';
        }
    }

    static void show(String place) {
        System.out.println(place + " " + held(FIRST) + held(SECOND) + held(Monitors.class));
    }

    synchronized long method(int depth, int divisor) {
        if (depth == 0) return total += (1L << 40) / divisor;
        try {
            return method(depth - 1, divisor) + 1;
        } finally {
            show("depth " + depth);
        }
    }

    static synchronized double staticMethod(int[] array) {
        show("static");
        return array[0];
    }

    synchronized void empty() { }

    static int blocks(int way) {
        Object lock = FIRST;
        for (int i = 0; i < 2; i++) {
            synchronized (lock) {
                lock = SECOND;
                synchronized (lock) {
                    show("both");
                    if (way == 0) continue;
                    if (way == 1) break;
                    if (way == 2) return i;
                    if (way == 3) throw new IllegalStateException();
                }
                show("outer");
            }
        }
        return -1;
    }

    static int manyAtOnce(int count) {
        synchronized (new int[0]) {
            return count == 0 ? 0 : manyAtOnce(count - 1) + 1;
        }
    }

    static long attempt(int way) {
        return switch (way) {
            case 5, 6 -> FIRST.method(3, way - 5);
            case 7, 8 -> (long) staticMethod(new int[way - 7]);
            case 9 -> manyAtOnce(200);
            case 10 -> Unbalanced.handOverHand(FIRST, SECOND);
            case 11 -> Unbalanced.exitWithoutEntering(FIRST);
            case 12 -> Unbalanced.exitWithoutEntering(null);
            default -> blocks(way);
        };
    }

    public static void main(String[] args) {
        for (int way = 0; way <= 12; way++) {
            try {
                SECOND.empty();
                show("way " + way + " gives " + attempt(way));
            } catch (RuntimeException e) {
                show("way " + way + " throws " + e.getClass().getName());
            }
        }
    }
}
