import java.lang.reflect.Field;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;

/** Library code, from which the linker drops what cannot run. No class named Dropped... may reach the image. */
public class Library {
    static void show(Object value) { System.out.println(value); }

    static class DroppedByFlag {}
    static class DroppedByArgument {}
    static class DroppedByNull {}
    static class DroppedByInstanceof {}
    static class DroppedByHandler {}
    static class DroppedBySwitch {}
    static class DroppedByReceiver {}
    static class DroppedAfterThrow {}

    static boolean isVerbose;
    Runnable listener;

    static class NeverMade {}
    static class NeverThrown extends RuntimeException {}

    interface Tile { Object describe(); }
    static class Square implements Tile { public Object describe() { return "square"; } }
    static class Circle implements Tile { public Object describe() { return new DroppedByReceiver(); } }

    static int choose(int mode, boolean isFancy) {
        if (isFancy) show(new DroppedByArgument());
        switch (mode + 1) {
            case 1: return new DroppedBySwitch().hashCode();
            case 2: return 20;
            default: return -new DroppedBySwitch().hashCode();
        }
    }

    static int refuse() { throw new IllegalStateException("refused"); }

    static void dropping(Object anything) {
        if (isVerbose) show(new DroppedByFlag());
        show(choose(1, false));
        Library library = new Library();
        if (library.listener != null) show(new DroppedByNull());
        if (anything instanceof NeverMade) show(new DroppedByInstanceof());
        Tile square = new Square();
        show(new Circle() != square ? square.describe() : "the same");
        try {
            show(refuse() + new DroppedAfterThrow().hashCode());
        } catch (NeverThrown never) {
            show(new DroppedByHandler());
        } catch (IllegalStateException refusal) {
            show(refusal.getMessage());
        }
        try {
            library.listener.run();
        } catch (NullPointerException expected) {
            show("no listener");
        }
    }

    static abstract class Base {
        Base() { show(peek()); }
        abstract String peek();
    }

    /** Its constructor's superclass sees the final fields before they are set. */
    static class Early extends Base {
        final String name;
        final boolean isSet;

        Early() {
            name = "named";
            isSet = true;
        }

        String peek() { return (name == null ? "unnamed" : name) + (isSet ? " late" : " early"); }
    }

    interface Shape { Object describe(); }

    static class Hidden implements Cloneable {
        static final AtomicReferenceFieldUpdater<Hidden, Shape> SHAPE =
                AtomicReferenceFieldUpdater.newUpdater(Hidden.class, Shape.class, "shape");
        volatile Shape shape;
        int count;

        Hidden copy() throws CloneNotSupportedException { return (Hidden) clone(); }
    }

    static class Triangle implements Shape { public Object describe() { return "triangle"; } }
    static class Star implements Shape { public Object describe() { return "star"; } }

    /** No instruction writes these fields. */
    static void writtenUnseen() throws Exception {
        Hidden hidden = new Hidden();
        Hidden.SHAPE.set(hidden, new Triangle());
        Field count = Hidden.class.getDeclaredField("count");
        count.setInt(hidden, 3);
        Hidden copy = hidden.copy();
        show(copy.shape == null ? "no shape" : copy.shape.describe());
        show(copy.count == 0 ? "none" : "some");
    }

    static Object late;

    static void handlerSeesEachLocal(int divisor) {
        int step = 0;
        Object last = null;
        try {
            step = 1;
            last = "first";
            step = 10 / divisor;
            last = 2;
        } catch (ArithmeticException expected) {
            show(step == 1 && last instanceof String ? "after the first" : "elsewhere");
        }
    }

    static void throughArraysAndLoops() {
        Star[] stars = {new Star()};
        Object[] copied = new Object[1];
        System.arraycopy(stars, 0, copied, 0, 1);
        show(copied[0] instanceof Star star ? star.describe() : "no star");
        java.io.Serializable array = stars;
        show(array instanceof Shape[] && array instanceof Cloneable && array.equals(stars));
        for (int round = 0; round < 2; round++) {
            show(late == null ? "not yet" : late instanceof StringBuilder ? "built" : "other");
            late = new StringBuilder();
        }
    }

    static String kindOf(Comparable<?> value) { return value instanceof Character ? "a letter" : value.toString(); }

    /** More classes than a variable tells apart. */
    static void saturated() {
        show(kindOf(1) + kindOf(2L) + kindOf(3f) + kindOf(4.0) + kindOf("5") + kindOf((byte) 6) + kindOf((short) 7)
                + kindOf(true) + kindOf(new StringBuilder("8")) + kindOf(new StringBuffer("9")) + kindOf(Thread.State.NEW)
                + kindOf(java.time.Month.MAY) + kindOf(java.time.DayOfWeek.MONDAY) + kindOf('x'));
    }

    public static void run() throws Exception {
        dropping(new Object[] {"text"}[0]);
        show(new Early().peek());
        writtenUnseen();
        handlerSeesEachLocal(0);
        throughArraysAndLoops();
        saturated();
    }
}
