package java.util;

import isaforge.runtime.Machine;

/** A long fill stores its first elements and copies them over the rest, since a copy is a single operation. */
public class Arrays {
    private static final int STORED = 32;

    static native void rangeCheck(int length, int from, int to);

    /** Repeats the first `done` of `count` words. */
    private static void repeatWords(Object array, int first, int done, int count) {
        while (done < count) {
            int more = done < count - done ? done : count - done;
            Machine.copyWords(array, first, array, first + done, more);
            done += more;
        }
    }

    public static void fill(boolean[] array, boolean value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(boolean[] array, int from, int to, boolean value) {
        rangeCheck(array.length, from, to);
        int end = to - from > STORED ? from + STORED : to;
        for (int i = from; i < end; i++) array[i] = value;
        if (end < to) repeatWords(array, from, STORED, to - from);
    }

    public static void fill(byte[] array, byte value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(byte[] array, int from, int to, byte value) {
        rangeCheck(array.length, from, to);
        int end = to - from > STORED ? from + STORED : to;
        for (int i = from; i < end; i++) array[i] = value;
        if (end < to) repeatWords(array, from, STORED, to - from);
    }

    public static void fill(char[] array, char value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(char[] array, int from, int to, char value) {
        rangeCheck(array.length, from, to);
        int end = to - from > STORED ? from + STORED : to;
        for (int i = from; i < end; i++) array[i] = value;
        if (end < to) repeatWords(array, from, STORED, to - from);
    }

    public static void fill(short[] array, short value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(short[] array, int from, int to, short value) {
        rangeCheck(array.length, from, to);
        int end = to - from > STORED ? from + STORED : to;
        for (int i = from; i < end; i++) array[i] = value;
        if (end < to) repeatWords(array, from, STORED, to - from);
    }

    public static void fill(int[] array, int value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(int[] array, int from, int to, int value) {
        rangeCheck(array.length, from, to);
        int end = to - from > STORED ? from + STORED : to;
        for (int i = from; i < end; i++) array[i] = value;
        if (end < to) repeatWords(array, from, STORED, to - from);
    }

    public static void fill(float[] array, float value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(float[] array, int from, int to, float value) {
        rangeCheck(array.length, from, to);
        int end = to - from > STORED ? from + STORED : to;
        for (int i = from; i < end; i++) array[i] = value;
        if (end < to) repeatWords(array, from, STORED, to - from);
    }

    public static void fill(long[] array, long value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(long[] array, int from, int to, long value) {
        rangeCheck(array.length, from, to);
        int end = to - from > STORED ? from + STORED : to;
        for (int i = from; i < end; i++) array[i] = value;
        if (end < to) repeatWords(array, 2 * from, 2 * STORED, 2 * (to - from));
    }

    public static void fill(double[] array, double value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(double[] array, int from, int to, double value) {
        rangeCheck(array.length, from, to);
        int end = to - from > STORED ? from + STORED : to;
        for (int i = from; i < end; i++) array[i] = value;
        if (end < to) repeatWords(array, 2 * from, 2 * STORED, 2 * (to - from));
    }

    public static void fill(Object[] array, Object value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(Object[] array, int from, int to, Object value) {
        rangeCheck(array.length, from, to);
        int end = to - from > STORED ? from + STORED : to;
        for (int i = from; i < end; i++) array[i] = value;
        if (end < to) repeatWords(array, from, STORED, to - from);
    }
}
