/** Initialisers that the linker runs, wholly or in part, must look as if they ran when Java says. */
public class StaticData {
    static class Tables {
        static final byte[] BYTES = {1, -128, 127};
        static final byte[] TWIN = {1, -128, 127};
        static final byte[] ALIAS = BYTES;
        static final boolean[] FLAGS = {true, false};
        static final char[] CHARS = {'a', '\uffff'};
        static final long[] LONGS = {Long.MIN_VALUE, 0x123456789abcdefL};
        static final double[] DOUBLES = {-0.0, 2.5};
        static final float[] FLOATS = {Float.NaN, 1e-40f};
        static final short[][] NESTED = {{-1, 2}, null, {}, new short[3]};
        static final String[] NAMES = {"one", null, "three"};
        static int counter = 7;
        static long wide = -2;
        static int[] replaced = {1};

        static int checked(int value) {
            assert value > 0;
            return value;
        }
    }

    static class Parent {
        static { System.out.println("Parent sees " + Child.number + " " + (Child.TABLE == null)); }
    }

    static class Child extends Parent {
        static int number = 5;
        static final int[] TABLE = {1, 2};
    }

    static class Partly {
        static final int[] BEFORE = {3};
        static int changing = 1;
        static final int SEEN = peek();
        static final int[] AFTER = {4, SEEN, 5};
        static final int[][] FRESH = new int[2][];

        static {
            changing = 2;
            for (int i = 0; i < 2; i++) FRESH[i] = new int[] {9};
        }

        static int peek() {
            System.out.println("peek sees " + BEFORE[0] + " " + changing + " " + (AFTER == null));
            return ++BEFORE[0];
        }
    }

    static class Failing {
        static final int[] TABLE = {0};
        static final int QUOTIENT = 1 / TABLE[0];
    }

    public static void main(String[] args) {
        System.out.println((Tables.BYTES == Tables.TWIN) + " " + (Tables.BYTES == Tables.ALIAS));
        Tables.ALIAS[0] += 200;
        System.out.println(Tables.BYTES[0] + " " + Tables.TWIN[0] + " " + Tables.BYTES[1] + " " + Tables.FLAGS[0]);
        System.out.println((int) Tables.CHARS[1] + " " + Tables.LONGS.length + " " + Tables.LONGS.clone()[1]);
        System.out.println(Double.doubleToRawLongBits(Tables.DOUBLES[0]) + " " + Float.floatToIntBits(Tables.FLOATS[1]));
        System.out.println(Tables.NESTED[0][0] + " " + (Tables.NESTED[1] == null) + " " + Tables.NESTED[3].length);
        System.out.println(Tables.NESTED.getClass().getName() + " " + (Tables.NAMES[0] == "one"));
        System.out.println(Tables.counter++ + " " + Tables.counter + " " + Tables.wide + " " + Tables.checked(-1));

        // Only the image's arrays keep these alive.
        Tables.NAMES[1] = "two" + args.length;
        System.arraycopy(new short[][] {{42}}, 0, Tables.NESTED, 1, 1);
        Tables.replaced = new int[] {Tables.replaced[0] + 1};
        System.gc();
        System.out.println(Tables.NAMES[1] + " " + Tables.NESTED[1][0] + " " + Tables.replaced[0]);
        try {
            ((Object[]) Tables.NAMES)[0] = args;
        } catch (ArrayStoreException e) {
            System.out.println(e.getMessage());
        }

        System.out.println(Child.TABLE[1] + " " + Child.number);
        System.out.println(Partly.BEFORE[0] + " " + Partly.AFTER[1] + " " + Partly.AFTER[2] + " " + Partly.changing);
        System.out.println(Partly.FRESH[0] == Partly.FRESH[1]);
        for (int i = 0; i < 2; i++) {
            try {
                System.out.println(Failing.TABLE.length);
            } catch (LinkageError e) {
                System.out.println(e.getClass().getName());
            }
        }
    }
}
