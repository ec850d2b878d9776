import java.util.function.IntSupplier;

/** Code that the optimiser rewrites, next to code that looks alike and must stay. */
public class Simplified {
    static final int[] INTS = {0, 1, -1, 7, -8, 31, 32, 255, 256, -129, 0x8000, 0x12345678, 0x7fffffff, 0x80000000};
    static final StringBuilder log = new StringBuilder();
    static int counter;

    interface Shape {}

    static class Cell {
        int value;
        volatile int shared;
    }

    static class Wide extends Cell implements Shape {
        long more = 5;
    }

    static class Unused extends Cell {}

    static class Base {
        static int[] table = {3, 4};
    }

    static class Derived extends Base {
        static int extra = note("Derived");
    }

    static class Late {
        static int step = note("Late") + (counter = 100);
    }

    static int note(String text) {
        log.append(text).append(' ');
        return 1;
    }

    static int constants() {
        int a = 6, min = 0x80000000, minusOne = -1;
        long big = 1L << 40;
        double zero = 0, nan = zero / zero;
        float third = 1f;
        int result = a > 5 ? a * 7 : note("never");
        if (nan < 1 || nan >= 1 || -zero < zero || third / 3 > 0.34f) return -1;
        switch (a) {
            case 6: result += min / minusOne + min % minusOne; break;
            default: result = 0;
        }
        return result + (int) (big * big + big / -a >>> 69) + (int) nan + (int) (1 / -zero) + (char) minusOne + (a << 33);
    }

    static long identities(int x, int n) {
        long h = (byte) (x & 0xff) + (short) (x | 0x10000) + (byte) (x & 0x7f) + (char) (byte) x;
        h = h * 31 + (x << (n & 31)) + (x >> (n & 15)) + ((long) x << (n & 31)) + ((long) x >>> (n & 63));
        h = h * 31 + (x << n | x >>> 32 - n) + ((long) x << 32 - n) + (x << 24 >> 24) + (x << 16 >> 16) + (x << 20 << 20);
        h = h * 31 + x / 4 + x % 4 + (x >>> 1) / 4 + (x & 0x3ff) % 8 + (x % 8 == 0 ? 1 : 0) + x / -1 + x * 8 + x * 0x80000000;
        h = h * 31 + (x >> 24 & 0xff) + (x >> 23 & 0xff) + ((x & 0xff) << 24) + ((x & 0xff) << 23) + (x & 0xffff);
        h = h * 31 + (x & 0xffL) + (x & 0xffffffffL) + (int) (x + 5L) + (int) (h & 0xffffffffL) + (x + 3 - 5) + (n - -x);
        h = h * 31 + (x < 1 ? 1 : 0) + (x > -1 ? 2 : 0) + ((long) x < n ? 4 : 0) + ((x >>> 1) + (n >>> 1) < 0 ? 8 : 0);
        return h * 31 + Double.doubleToLongBits(x / 8.0) + Float.floatToIntBits(x / 0x1p127f) + (long) (x / 3f);
    }

    static int counters(int end) {
        int sum = 0, rounds = 0;
        for (int i = 0; i < 9; i++) sum += i / 2 + i % 4;
        for (int i = 0x7ffffffa; i < end && rounds++ < 4; i += 4) sum += i % 4 + i / 8;
        for (int i = 0x7ffffffe; i <= end; i++) {
            if (i < 0) return -sum;
        }
        return sum;
    }

    static int threaded(int a, int b) {
        boolean inside = a > 0 && b > a;
        if (inside) return a > 0 ? 1 : 2;
        boolean same = a == b;
        if (same) b++;
        return same && a >= 7 ? (a > 7 ? b : 3) : 4;
    }

    static int aliases(Cell a, Cell b, int[] xs, int[] ys, int i, int j) {
        a.value = 1;
        b.value = 2;
        xs[i] = a.value;
        ys[j] = 7;
        xs[i + 1] = 9;
        int sum = xs[i] + a.value;
        for (int round = 0; round < 3; round++) {
            sum += a.value;
            b.value += xs[i];
        }
        return sum;
    }

    static int square(Cell cell) {
        return cell.value * cell.value;
    }

    static int squareShared(Cell cell) {
        return cell.shared * cell.shared;
    }

    static void overwritten(Cell cell) {
        cell.value = 1;
        cell.value = 2;
    }

    static int seenByHandler(Cell cell, int[] xs) {
        try {
            cell.value = 1;
            xs[2] = 0;
            cell.value = 2;
        } catch (RuntimeException e) {
            return cell.value;
        }
        return cell.value;
    }

    static int invariant(Cell cell, int divisor, int rounds) {
        int sum = 0;
        for (int i = 0; i < rounds; i++) {
            sum += cell.value;
            counter++;
            sum += 100 / divisor;
        }
        return sum;
    }

    static int guarded(Object object, int rounds) {
        int sum = object.hashCode() & 0;
        while (rounds-- > 0) {
            counter++;
            if (!(object instanceof Wide)) break;
            sum += (int) ((Wide) object).more;
        }
        return sum;
    }

    static int initialisesInLoop(int rounds) {
        int sum = 0;
        for (int i = 0; i < rounds; i++) sum += counter + Late.step + counter;
        return sum;
    }

    static int inherited() {
        return Derived.extra + Base.table[1];
    }

    static int tested(Object object) {
        if (object instanceof Unused) return -1;
        return object instanceof Cell ? ((Cell) object).value + (object == null ? 5 : 6) : 0;
    }

    static int casts(Object[] objects) {
        int sum = 0;
        for (Object object : objects) {
            boolean isShape = object instanceof Shape;
            try {
                Cell cell = (Cell) object;
                if (cell instanceof Wide) sum += 10;
                sum += isShape ? 1 : cell == null ? 2 : 3;
            } catch (ClassCastException e) {
                sum += isShape ? 0 : 100;
            }
        }
        return sum;
    }

    static int fill(Object[] objects, Shape[] shapes, Object value, int count) {
        for (int i = 0; i < count; i++) {
            objects[i] = value;
            shapes[i] = value instanceof Shape ? (Shape) value : null;
        }
        return count;
    }

    static int garbage(int x) {
        int[] pair = {x, x + 1};
        return pair[0] + pair[1] + pair.length;
    }

    static void show(IntSupplier action) {
        try {
            System.out.println(action.getAsInt() + " " + counter);
        } catch (RuntimeException e) {
            System.out.println(e.getClass().getName() + " " + counter + " " + e.getStackTrace()[0].getLineNumber());
        }
    }

    public static void main(String[] arguments) {
        System.out.println(constants());
        for (int x : INTS) {
            long hash = 0;
            for (int n : INTS) hash = hash * 33 + identities(x, n) + threaded(x, n);
            System.out.println(hash + " " + counters(x) + " " + garbage(x));
        }
        Cell cell = new Cell();
        int[] xs = new int[3];
        show(() -> aliases(cell, cell, xs, xs, 1, 1) + square(cell) + squareShared(cell));
        show(() -> aliases(cell, new Cell(), xs, new int[3], 0, 0));
        show(() -> seenByHandler(cell, xs) * 10 + seenByHandler(cell, null));
        for (Cell subject : new Cell[] {cell, null}) {
            show(() -> {
                overwritten(subject);
                return subject.value;
            });
            show(() -> invariant(subject, 0, 0));
            show(() -> invariant(subject, 0, 2));
            show(() -> invariant(subject, 5, 2));
        }
        show(() -> initialisesInLoop(0));
        show(() -> initialisesInLoop(2) + inherited());
        Object[] objects = {cell, new Wide(), "text", xs, null};
        show(() -> casts(objects));
        for (Object object : objects) {
            show(() -> guarded(object, 2));
            show(() -> tested(object));
            show(() -> fill(new Object[2], new Shape[2], object, 2));
            show(() -> fill(new Cell[2], new Wide[2], object, 3));
            show(() -> fill(null, null, object, 1));
        }
        System.out.println(log);
    }
}
