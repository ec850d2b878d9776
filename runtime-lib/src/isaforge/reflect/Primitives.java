package isaforge.reflect;

import isaforge.runtime.Linked;
import isaforge.runtime.Machine;

/** Primitive values in boxes, as reflection passes them. */
public final class Primitives {
    private Primitives() {}

    /** The value in the box of a primitive type, or null if no widening conversion leads there. */
    public static Object widen(Object box, Class<?> type) {
        if (box instanceof Boolean) return type == boolean.class ? box : null;
        if (box instanceof Character c) return type == char.class ? box : widen(Integer.valueOf(c), type);
        if (box instanceof Byte b) return type == byte.class ? box : widen(Short.valueOf(b), type);
        if (box instanceof Short s) return type == short.class ? box : widen(Integer.valueOf(s), type);
        if (box instanceof Integer i) return type == int.class ? box : widen(Long.valueOf(i), type);
        if (box instanceof Float f) return type == float.class ? box : widen(Double.valueOf(f), type);
        if (box instanceof Double) return type == double.class ? box : null;
        if (!(box instanceof Long whole)) return null;
        if (type == float.class) return whole.floatValue();
        if (type == double.class) return whole.doubleValue();
        return type == long.class ? box : null;
    }

    /** Boxes the value of a primitive type that lies at an offset in words. */
    public static Object load(Class<?> type, Object holder, int offset) {
        if (type == long.class) return Machine.getLong(holder, offset);
        if (type == double.class) return Machine.doubleFromBits(Machine.getLong(holder, offset));
        int word = Machine.getWord(holder, offset);
        if (type == boolean.class) return word != 0;
        if (type == byte.class) return (byte) word;
        if (type == char.class) return (char) word;
        if (type == short.class) return (short) word;
        if (type == float.class) return Machine.floatFromBits(word);
        return word;
    }

    /** The box must be that of the type. */
    public static void store(Class<?> type, Object holder, int offset, Object box) {
        if (type == long.class) Machine.putLong(holder, offset, (Long) box);
        else if (type == double.class) Machine.putLong(holder, offset, Machine.doubleBits((Double) box));
        else if (type == float.class) Machine.putWord(holder, offset, Machine.floatBits((Float) box));
        else if (type == boolean.class) Machine.putWord(holder, offset, (Boolean) box ? 1 : 0);
        else if (type == char.class) Machine.putWord(holder, offset, (Character) box);
        else Machine.putWord(holder, offset, (Integer) widen(box, int.class));
    }

    /** The primitive type of a box. */
    public static Class<?> typeOf(Object box) {
        for (Class<?> type : Linked.primitives) {
            if (widen(box, type) == box) return type;
        }
        return null;
    }
}
