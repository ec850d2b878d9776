package jdk.internal.util;

import isaforge.memory.Memory;

public class ArraysSupport {
    // Set here so that growing a list does not need Unsafe. Those of booleans and bytes are 0.
    public static int LOG2_ARRAY_CHAR_INDEX_SCALE = 1;
    public static int LOG2_ARRAY_SHORT_INDEX_SCALE = 1;
    public static int LOG2_ARRAY_INT_INDEX_SCALE = 2;
    public static int LOG2_ARRAY_FLOAT_INDEX_SCALE = 2;
    public static int LOG2_ARRAY_LONG_INDEX_SCALE = 3;
    public static int LOG2_ARRAY_DOUBLE_INDEX_SCALE = 3;

    /** Elements narrower than a long are reported as still to be compared, which leaves them to the caller's loop. */
    public static int vectorizedMismatch(Object a, long aOffset, Object b, long bOffset, int length, int log2Scale) {
        if (log2Scale < 3) return ~length;
        for (int i = 0; i < length; i++) {
            if (Memory.get(a, aOffset + 8L * i, 8) != Memory.get(b, bOffset + 8L * i, 8)) return i;
        }
        return ~0;
    }
}
