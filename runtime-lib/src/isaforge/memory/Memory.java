package isaforge.memory;

import isaforge.runtime.Linked;
import isaforge.runtime.Machine;

/**
 * Shows objects and arrays as Unsafe describes them: little-endian bytes, found by a base and an offset.
 *
 * <p>A field takes four bytes for each of its words, and an element as many as on the JVM. So fields, references and
 * the elements of int and long arrays are all found by dividing by four. Other accesses are pieced together from
 * elements. Without a base, the offset is an address in {@link OffHeap}.
 */
public final class Memory {
    private Memory() {}

    /** The offset of the first field or element. */
    public static final int BASE = 16;

    public static long offsetOfWord(int word) {
        return BASE + 4L * word;
    }

    private static int wordAt(long offset) {
        return ((int) offset - BASE) >> 2;
    }

    /** The bytes in an element of this array class; 0 for any other class. */
    public static int scaleOf(Class<?> type) {
        Class<?> element = type.componentType;
        if (element == null) return 0;
        Class<?>[] primitives = Linked.primitives;
        if (element == primitives[Kinds.BYTE] || element == primitives[Kinds.BOOLEAN]) return 1;
        if (element == primitives[Kinds.CHAR] || element == primitives[Kinds.SHORT]) return 2;
        return type.wideElements ? 8 : 4;
    }

    private static int scaleIn(Object base) {
        return scaleOf(Linked.classes[Machine.classIndexOf(base)]);
    }

    public static Object getReference(Object base, long offset) {
        return Machine.getReference(base, wordAt(offset));
    }

    public static void putReference(Object base, long offset, Object value) {
        Machine.putReference(base, wordAt(offset), value);
    }

    /** Only the low {@code size} bytes of the result count. */
    public static long get(Object base, long offset, int size) {
        if (base == null) return get(OffHeap.blockAt(offset, size), OffHeap.offsetAt(offset), size);
        int scale = scaleIn(base);
        int start = (int) offset - BASE;
        if (scale == 0) return size == 8 ? Machine.getLong(base, start >> 2) : Machine.getWord(base, start >> 2);
        if (scale == size && (start & (size - 1)) == 0) return getElement(base, scale, start);
        long value = 0;
        for (int at = start + size - 1; at >= start; at--) {
            long piece = scale == 1 ? Machine.getWord(base, at) : getElement(base, scale, at) >> shiftOf(at, scale);
            value = value << 8 | piece & 0xff;
        }
        return value;
    }

    /** The value must be extended as its type is. */
    public static void put(Object base, long offset, int size, long value) {
        if (base == null) {
            put(OffHeap.blockAt(offset, size), OffHeap.offsetAt(offset), size, value);
            return;
        }
        int scale = scaleIn(base);
        int start = (int) offset - BASE;
        if (scale == 0) {
            if (size == 8) Machine.putLong(base, start >> 2, value);
            else Machine.putWord(base, start >> 2, (int) value);
        } else if (scale == size && (start & (size - 1)) == 0) {
            putElement(base, scale, start, value);
        } else {
            for (int at = start; at < start + size; at++, value >>= 8) {
                if (scale == 1) Machine.putWord(base, at, (byte) value);
                else putPartOfElement(base, scale, at, value & 0xff);
            }
        }
    }

    public static void fill(Object base, long offset, long count, byte value) {
        if (base == null) {
            fill(OffHeap.blockAt(offset, count), OffHeap.offsetAt(offset), count, value);
        } else if (base instanceof byte[] bytes) {
            for (int at = (int) offset - BASE, end = at + (int) count; at < end; at++) bytes[at] = value;
        } else {
            for (long i = 0; i < count; i++) put(base, offset + i, 1, value);
        }
    }

    /** Between primitive arrays or addresses, which may overlap. */
    public static void copy(Object source, long from, Object target, long to, long count) {
        if (source == null) {
            copy(OffHeap.blockAt(from, count), OffHeap.offsetAt(from), target, to, count);
        } else if (target == null) {
            copy(source, from, OffHeap.blockAt(to, count), OffHeap.offsetAt(to), count);
        } else if (source.getClass() == target.getClass() && ((from | to | count) & (scaleIn(source) - 1)) == 0) {
            int scale = scaleIn(source);
            int first = (int) (from - BASE) / scale;
            System.arraycopy(source, first, target, (int) (to - BASE) / scale, (int) count / scale);
        } else {
            copySwapped(source, from, target, to, count, 1);
        }
    }

    /** Copies, and reverses the bytes in each unit of this size. */
    public static void copySwapped(Object source, long from, Object target, long to, long count, int size) {
        for (long done = 0; done < count; done += size) {
            long at = to > from ? count - size - done : done;
            put(target, to + at, size, reversed(get(source, from + at, size), size));
        }
    }

    /** Compares the low {@code size} bytes. */
    public static boolean isSame(long a, long b, int size) {
        return (a ^ b) << (64 - 8 * size) == 0;
    }

    /** Reverses the low {@code size} bytes, and extends their sign. */
    public static long reversed(long value, int size) {
        return size == 1 ? (byte) value : Long.reverseBytes(value) >> (64 - 8 * size);
    }

    private static int shiftOf(int at, int scale) {
        return 8 * (at & (scale - 1));
    }

    private static long getElement(Object array, int scale, int at) {
        return scale == 8 ? Machine.getLong(array, (at >> 3) * 2) : Machine.getWord(array, at >> (scale >> 1));
    }

    private static void putElement(Object array, int scale, int at, long value) {
        if (scale == 8) Machine.putLong(array, (at >> 3) * 2, value);
        else if (scale == 4) Machine.putWord(array, at >> 2, (int) value);
        else if (scale == 1) Machine.putWord(array, at, (byte) value);
        else Machine.putWord(array, at >> 1, array instanceof char[] ? (char) value : (int) (short) value);
    }

    private static void putPartOfElement(Object array, int scale, int at, long piece) {
        int shift = shiftOf(at, scale);
        putElement(array, scale, at, getElement(array, scale, at) & ~(0xffL << shift) | piece << shift);
    }
}
