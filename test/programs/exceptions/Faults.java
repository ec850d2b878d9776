/** Every exception that an instruction can raise, whether its result is used or not, near its handler or far. */
public class Faults {
    interface Shape {
        int sides();
    }

    static class Square implements Shape {
        int narrow;
        long wide;
        Object link;
        int neverRead;

        @Override
        public int sides() {
            return 4;
        }

        final int constant() {
            return 1;
        }

        private void nothing() { }
    }

    static Object sink;

    /** Null, an empty array or a short one of each element type. */
    static Object access(int which, int length, int index) {
        boolean[] z = length < 0 ? null : new boolean[length];
        byte[] b = length < 0 ? null : new byte[length];
        char[] c = length < 0 ? null : new char[length];
        short[] s = length < 0 ? null : new short[length];
        int[] i = length < 0 ? null : new int[length];
        long[] l = length < 0 ? null : new long[length];
        float[] f = length < 0 ? null : new float[length];
        double[] d = length < 0 ? null : new double[length];
        Object[] a = length < 0 ? null : new String[length];
        return switch (which) {
            case 0 -> z[index];
            case 1 -> b[index];
            case 2 -> c[index];
            case 3 -> s[index];
            case 4 -> i[index];
            case 5 -> l[index];
            case 6 -> f[index];
            case 7 -> d[index];
            case 8 -> a[index];
            case 9 -> z[index] = true;
            case 10 -> b[index] = 1;
            case 11 -> c[index] = 1;
            case 12 -> s[index] = 1;
            case 13 -> i[index] = 1;
            case 14 -> l[index] = 1;
            case 15 -> f[index] = 1;
            case 16 -> d[index] = 1;
            case 17 -> a[index] = "text";
            default -> a[index] = Boolean.TRUE;
        };
    }

    static void arrayFaults(int length, int index) {
        StringBuilder line = new StringBuilder("length " + length + ", index " + index + ": ");
        for (int which = 0; which <= 18; which++) {
            try {
                sink = access(which, length, index);
                line.append('.');
            } catch (NullPointerException e) {
                line.append('N');
            } catch (ArrayIndexOutOfBoundsException e) {
                line.append('I');
            } catch (ArrayStoreException e) {
                line.append('S');
            }
        }
        System.out.println(line);
    }

    /** No result is used, so only the fault keeps each instruction alive. */
    static void unused(int which, Square none, int zero, Object text) {
        int narrow, knownZero = 0;
        long wide;
        Object any;
        Square knownNull = null;
        switch (which) {
            case 0 -> narrow = 1 / zero;
            case 1 -> narrow = 0 % zero;
            case 2 -> wide = 0L / zero;
            case 3 -> wide = 1L % zero;
            case 4 -> narrow = zero / zero;
            case 5 -> narrow = which / knownZero;
            case 6 -> wide = 5L % knownZero;
            case 7 -> narrow = none.narrow;
            case 8 -> wide = none.wide;
            case 9 -> any = none.link;
            case 10 -> none.narrow = 1;
            case 11 -> none.wide = 1;
            case 12 -> none.link = text;
            case 13 -> none.neverRead = 1;
            case 14 -> none.sides();
            case 15 -> ((Shape) none).sides();
            case 16 -> none.constant();
            case 17 -> none.nothing();
            case 18 -> knownNull.constant();
            case 19 -> narrow = knownNull.narrow;
            case 20 -> narrow = ((int[]) (Object) none).length;
            case 21 -> throw (RuntimeException) (Object) none;
            case 22 -> {
                synchronized (none) {
                    sink = text;
                }
            }
            case 23 -> narrow = (Integer) (Object) none;
            case 24 -> any = new int[zero - 1];
            case 25 -> any = new long[Integer.MIN_VALUE];
            case 26 -> any = new Object[-1];
            case 27 -> any = new byte[0][zero - 1];
            case 28 -> any = new double[2][2][-1][];
            case 29 -> any = (Square) text;
            case 30 -> any = (Shape) text;
            case 31 -> any = (Object[]) text;
            case 32 -> narrow = (new int[2][0])[1][0];
            case 33 -> sink = new long[Integer.MAX_VALUE];
            case 34 -> sink = new byte[Integer.MAX_VALUE];
            default -> ((Object) none).hashCode();
        }
    }

    /** The check of one path says nothing about the other. */
    static int checkedOnOnePath(Square square, boolean touch) {
        int sum = touch ? square.narrow : 5;
        try {
            sum += square.constant();
            sum += 10;
        } catch (NullPointerException e) {
            try {
                sum += square.constant();
            } catch (NullPointerException again) {
                sum += again != e ? 100 : 200;
            }
        }
        return sum;
    }

    public static void main(String[] args) {
        for (int length : new int[] {-1, 0, 3}) {
            for (int index : new int[] {0, 2, 3, -1, 1 << 29, 1 << 30, Integer.MIN_VALUE, Integer.MAX_VALUE}) {
                arrayFaults(length, index);
            }
        }
        new Square().sides();
        for (int which = 0; which <= 35; which++) {
            try {
                unused(which, null, args.length, "text");
                System.out.println(which + " no fault");
            } catch (ArithmeticException | NullPointerException e) {
                System.out.println(which + " " + e);
            } catch (RuntimeException | OutOfMemoryError e) {
                System.out.println(which + " " + e.getClass().getName());
            }
        }
        System.out.println(checkedOnOnePath(null, false) + " " + checkedOnOnePath(new Square(), true));
    }
}
