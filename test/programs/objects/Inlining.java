/** What inlining must keep: frames and their lines, handlers, locks, null checks and the order of initialisation. */
public class Inlining {
    interface Shape { int area(); }

    static final class Square implements Shape {
        private int side;
        Square(int side) { this.side = side; }
        int side() { return side; }
        void resize(int to) { side = to; }
        int corners() { return 4; }
        int marked() { MARKS[0] = 1; return side; }
        public int area() { return side * side; }
        int share(int parts) { return divide(area(), parts); }
        synchronized int locked(int parts) { return Thread.holdsLock(this) ? side / parts : -1; }
    }

    static class Animal { String sound() { return "?"; } }
    static class Dog extends Animal { String sound() { return "woof"; } }
    static class Puppy extends Dog {}

    static class Late {
        static { System.out.println("Late is initialised"); }
        static void touch() {}
    }

    static final int[] MARKS = new int[1];
    static int steps;

    static int divide(int a, int b) {
        return a / b;
    }

    static int forward(int a, int b) { return divide(a, b); }
    static byte narrow(int value) { return (byte) value; }
    static int even(int n) { return n == 0 ? 1 : odd(n - 1); }
    static int odd(int n) { return n == 0 ? 0 : even(n - 1); }
    static String soundOf(Dog dog) { return dog.sound(); }

    static int guarded(int[] values, int index, int divisor) {
        try {
            return values[index] / divisor;
        } catch (ArithmeticException e) {
            return -values[index + 1];
        } finally {
            steps++;
        }
    }

    static int find(int[] values, int wanted) {
        for (int i = 0; i < values.length; i++) {
            if (values[i] == wanted) return i;
        }
        return -1;
    }

    static void show(Throwable thrown) {
        StringBuilder text = new StringBuilder(thrown.getClass().getName());
        for (StackTraceElement frame : thrown.getStackTrace()) text.append(' ').append(frame);
        System.out.println(text);
    }

    static int attempt(int which, Square square, Shape shape) {
        switch (which) {
            case 0: return square.side();
            case 1: square.resize(++steps); return 0;
            case 2: return square.corners();
            case 3: return shape.area();
            case 4: return square.share(0);
            case 5: return square.locked(0);
            case 6: return square.locked(1);
            default: return forward(which, which - 7);
        }
    }

    /** A store that cannot fail must still wait for the check of the receiver. */
    static int markOf(Square square) {
        try {
            return square.marked();
        } catch (NullPointerException e) {
            return -MARKS[0];
        }
    }

    public static void main(String[] args) {
        for (Square square : new Square[] {null, new Square(3)}) {
            for (int which = 0; which < 9; which++) {
                try {
                    System.out.println(attempt(which, square, square));
                } catch (RuntimeException e) {
                    show(e);
                }
            }
            if (square != null) System.out.println(Thread.holdsLock(square));
        }
        System.out.println(markOf(null) + " " + markOf(new Square(2)) + " " + markOf(null));
        int[] values = {8, 6, 4};
        int total = 0;
        for (int i = 0; i < 8; i++) {
            int stage = 0;
            try {
                total += guarded(values, i % 4, i / 4);
                stage = 1;
                total += 10 / find(values, 2 * i);
                stage = 2;
                if (i == 6) Late.touch();
            } catch (ArrayIndexOutOfBoundsException | ArithmeticException e) {
                show(e);
            }
            System.out.println(stage + " " + total + " " + steps + " " + narrow(100 * i) + " " + even(i));
        }
        Animal animal = new Animal();
        System.out.println(animal.sound() + soundOf(new Puppy()) + soundOf(new Dog()));
        System.out.println(Float.floatToRawIntBits(1.5f) - 1 + " " + (long) Double.longBitsToDouble(1L << 62));
    }
}
