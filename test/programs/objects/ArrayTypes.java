import java.io.Serializable;

/** Arrays of every element type and shape, with their type tests, casts and store checks. */
public class ArrayTypes {
    interface Animal { }
    interface Pet extends Animal { }
    static class Dog implements Pet { }
    static class Puppy extends Dog { }
    static class NeverCreated { }

    static Object[] samples() {
        return new Object[] {
            null, new Object(), "text", 1, new Dog(), new Puppy(), new boolean[1], new byte[1], new char[1],
            new short[1], new int[1], new float[1], new long[1], new double[1], new int[1][1], new long[1][1][],
            new Object[1], new Object[1][], new String[1], new String[1][0], new Dog[1], new Puppy[1], new Pet[1],
            new Animal[1], new Puppy[1][1], new Cloneable[1], new Serializable[1], new Integer[1], new NeverCreated[1],
        };
    }

    static String typeTests(Object x) {
        boolean[] results = {
            x instanceof Object, x instanceof Cloneable, x instanceof Serializable, x instanceof Animal,
            x instanceof Dog, x instanceof NeverCreated, x instanceof boolean[], x instanceof byte[],
            x instanceof char[], x instanceof short[], x instanceof int[], x instanceof float[], x instanceof long[],
            x instanceof double[], x instanceof int[][], x instanceof long[][], x instanceof Object[],
            x instanceof Object[][], x instanceof Object[][][], x instanceof Cloneable[], x instanceof Serializable[],
            x instanceof Cloneable[][], x instanceof Comparable[], x instanceof CharSequence[][],
            x instanceof Number[], x instanceof Animal[], x instanceof Pet[], x instanceof Dog[],
            x instanceof Puppy[], x instanceof Animal[][], x instanceof NeverCreated[],
        };
        StringBuilder line = new StringBuilder();
        for (boolean result : results) line.append(result ? '#' : '.');
        return line.toString();
    }

    static String casts(Object x) {
        StringBuilder line = new StringBuilder();
        for (int which = 0; which < 6; which++) {
            try {
                Object cast = switch (which) {
                    case 0 -> (int[]) x;
                    case 1 -> (Object[]) x;
                    case 2 -> (Object[][]) x;
                    case 3 -> (Animal[]) x;
                    case 4 -> (Cloneable) x;
                    default -> (NeverCreated) x;
                };
                line.append(cast == x ? '#' : '?');
            } catch (ClassCastException e) {
                line.append('.');
            }
        }
        return line.toString();
    }

    static String stores(Object[] array) {
        StringBuilder line = new StringBuilder();
        for (Object value : samples()) {
            Object before = array[0];
            try {
                array[0] = value;
                line.append(array[0] == value ? '#' : '?');
            } catch (ArrayStoreException e) {
                line.append(array[0] == before ? '.' : '?');
            }
        }
        return line.toString();
    }

    static String shape(Object x) {
        if (x instanceof long[] row) return "J" + row.length;
        if (x instanceof double[] row) return "D" + row.length;
        if (!(x instanceof Object[] rows)) return String.valueOf(x);
        String text = x.getClass().getName() + "(";
        for (Object row : rows) text += shape(row) + " ";
        return text + ")";
    }

    static void shapes(int zero) {
        Object[] all = {
            new long[zero][3], new long[2][zero], new double[2][zero][4], new double[1][2][3], new long[2][1][],
            new String[2][1], new long[zero][zero][zero], new double[2][], new long[1][1][1][1][1][1][2],
            new long[][] {{}, null, {1, 2}},
        };
        for (Object array : all) System.out.println(shape(array));
    }

    static void wideElements() {
        long[][][] longs = new long[2][3][3];
        double[][] doubles = new double[3][3];
        for (int i = 0; i < 18; i += 2) longs[i / 9][i / 3 % 3][i % 3] += 0x8000000180000001L * (i + 1);
        for (int i = 0; i < 9; i += 2) doubles[i / 3][i % 3] -= 1e100 / (i + 1);
        for (long[][] plane : longs) for (long[] row : plane) System.out.println(row[0] + " " + row[1] + " " + row[2]);
        for (double[] row : doubles) for (double cell : row) System.out.println(Double.doubleToLongBits(cell));
    }

    /** A store leaves the neighbouring elements alone, and a load extends by the element's type. */
    static void narrowElements(int at) {
        boolean[] z = new boolean[5];
        byte[] b = new byte[5];
        char[] c = new char[5];
        short[] s = new short[5];
        float[] f = new float[5];
        z[at] ^= true;
        b[at]--;
        c[at]--;
        s[at] -= 32769;
        s[4 - at]++;
        f[at] = -2;
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < 5; i++) line.append(z[i] + " " + b[i] + " " + +c[i] + " " + s[i] + " " + (int) f[i] + ", ");
        System.out.println(line);
    }

    static void copies() {
        long[][] grid = {{1L << 40, 2}, {3}};
        long[][] shallow = grid.clone();
        long[] row = grid[0].clone();
        shallow[0][1] = 9;
        shallow[1] = null;
        System.out.println(shape(grid) + shape(shallow) + grid[0][1] + " " + row[0] + " " + row[1]);
        byte[] bytes = {1, -2, 3, -4, 5};
        System.arraycopy(bytes, 0, bytes, 1, 4);
        System.out.println(bytes.clone()[4] + " " + bytes.equals(bytes.clone()) + " " + new char[0].clone().length);
        Object[] dogs = new Dog[3];
        try {
            System.arraycopy(new Object[] {new Puppy(), "text", new Dog()}, 0, dogs, 0, 3);
        } catch (ArrayStoreException e) {
            System.out.println("copied " + (dogs[0] != null) + " " + (dogs[2] != null) + " " + stores(dogs.clone()));
        }
    }

    public static void main(String[] args) {
        for (Object x : samples()) {
            System.out.println(typeTests(x) + " " + casts(x) + " " + (x == null ? null : x.getClass().getName()));
            if (x instanceof Object[] array) System.out.println("  stores " + stores(array));
        }
        shapes(args.length);
        wideElements();
        for (int at = 0; at < 5; at++) narrowElements(at);
        copies();
    }
}
