import java.io.Serializable;
import java.util.Objects;

/** Object, Class, Enum, Objects, System, and the checks that generated code calls. */
public class ObjectsAndClasses {
    public static void main(String[] arguments) {
        for (int i = 0; i < 52; i++) {
            try {
                System.out.println(i + ": " + evaluate(i));
            } catch (Throwable thrown) {
                System.out.println(i + " throws " + thrown);
            }
        }
    }

    static Object evaluate(int which) throws Throwable {
        switch (which) {
            case 0: return describe(String.class);
            case 1: return describe(int[][].class);
            case 2: return describe(Point[].class);
            case 3: return describe(Shape.class);
            case 4: return describe(long.class);
            case 5: return describe(Colour.class);
            case 6: return describe(new Object() {}.getClass());
            case 7: return Point.class.getInterfaces()[1] + " " + Shape.class.isInstance(new Point());
            case 8:
                return Serializable.class.isAssignableFrom(int[].class) + " " + int.class.isAssignableFrom(long.class);
            case 9: return Shape.class.cast("text");
            case 10: return String.class.asSubclass(Number.class);
            case 11: return Colour.valueOf("GREEN").getDeclaringClass() + " " + Colour.RED.compareTo(Colour.GREEN);
            case 12: return Colour.class.getEnumConstants().length + " " + String.class.getEnumConstants();
            case 13: return Colour.valueOf("BLUE");
            case 14: return Colour.valueOf(null);
            case 15: return new Point().cloned() + new double[] {1, 2}.clone()[1] + new String[] {"s"}.clone()[0];
            case 16: return new ObjectsAndClasses().clone();
            case 17: return new Object() { public int hashCode() { return -2; } }.toString();
            case 18: return System.identityHashCode(null) + " " + (new Object().hashCode() >= 0);
            case 19: return (Integer) opaque("text");
            case 20: return (Shape) opaque(new int[0]);
            case 21: return (Colour) opaque(new Point());
            case 22:
                store(new String[1], 0, 1);
                return "done";
            case 23:
                store(new String[1], 1, 1);
                return "done";
            case 24:
                store(new Shape[1][], 0, new Point[0]);
                return "done";
            case 25: return (new long[2][3][4])[1][2].length + " " + (new long[2][3][])[1][2];
            case 26: return new int[0][-1];
            case 27: return Broken.value;
            case 28: return Broken.value;
            case 29: return shifted(0, 1) + ", " + shifted(1, 0);
            case 30: return shifted(2, 0);
            case 31: return shifted(0, 2);
            case 32: return shifted(-1, 0);
            case 33: return shifted(0, -1);
            case 34:
                System.arraycopy(new Object[1], 0, new Object[1], 0, -1);
                return "done";
            case 35:
                System.arraycopy(new String[1], 1, new Object[1], 0, Integer.MAX_VALUE);
                return "done";
            case 36:
                System.arraycopy(null, 0, "text", 0, 0);
                return "done";
            case 37:
                System.arraycopy("text", 0, new int[1], 0, 0);
                return "done";
            case 38:
                System.arraycopy(new int[1], 0, "text", 0, 0);
                return "done";
            case 39:
                System.arraycopy(new int[1], 0, new long[1], 0, 0);
                return "done";
            case 40:
                System.arraycopy(new String[1], 0, new byte[1], 0, 0);
                return "done";
            case 41:
                System.arraycopy(new Object[] {"a", 1}, 0, new String[2], 0, 2);
                return "done";
            case 42:
                System.arraycopy(new Integer[] {null, 1}, 0, new String[2], 0, 2);
                return "done";
            case 43: return System.setProperty("k", "v") + System.getProperty("k") + System.clearProperty("k");
            case 44: return System.getProperty("k", "none") + System.getProperty("line.separator").length();
            case 45: return System.getProperty("");
            case 46: return System.nanoTime() - System.nanoTime() <= 0;
            case 47: return Objects.hash(1, null, "a") + " " + Objects.equals(null, null) + Objects.toString(null, "-");
            case 48: return Objects.requireNonNull(null, "name");
            case 49: return Objects.checkIndex(3, 3);
            case 50: return Objects.checkFromToIndex(2, 1, 3);
            case 51: return Objects.checkFromIndexSize(1, Integer.MAX_VALUE, 3);
            default: throw new AssertionError(which);
        }
    }

    enum Colour { RED, GREEN { } }

    interface Shape {}

    static class Point implements Cloneable, Shape {
        long x = 1L << 40;
        String name = "p";

        String cloned() throws CloneNotSupportedException {
            Point copy = (Point) clone();
            return copy.x + copy.name + (copy == this);
        }
    }

    static class Broken {
        static int value = Integer.parseInt("broken");
    }

    static String describe(Class<?> type) {
        return type + " " + type.getSimpleName() + " " + type.getCanonicalName() + " " + type.getTypeName() + " "
                + type.getPackageName() + " " + type.descriptorString() + " " + type.getModifiers() + " "
                + type.getSuperclass() + " " + type.getComponentType() + " " + type.getEnclosingClass() + " "
                + type.isEnum() + type.isAnonymousClass() + type.isLocalClass() + type.isMemberClass();
    }

    static String shifted(int from, int to) {
        long[] values = {1, 2L << 32, 3, 4};
        System.arraycopy(values, from, values, to, 3);
        return values[0] + " " + values[1] + " " + values[2] + " " + values[3];
    }

    static void store(Object[] array, int index, Object element) {
        array[index] = element;
    }

    static Object opaque(Object object) {
        return object;
    }
}
