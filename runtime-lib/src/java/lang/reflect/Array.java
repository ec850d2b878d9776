package java.lang.reflect;

import isaforge.memory.Kinds;
import isaforge.runtime.Allocation;
import isaforge.runtime.Machine;
import isaforge.runtime.Missed;

public final class Array {
    private Array() {}

    private static final int MAX_DIMENSIONS = 255;

    public static Object newInstance(Class<?> componentType, int length) {
        if (length < 0 && componentType != null) throw new NegativeArraySizeException(String.valueOf(length));
        return Machine.allocate(componentType.arrayType().allocationIndex(), length);
    }

    public static Object newInstance(Class<?> componentType, int... dimensions) {
        if (dimensions.length == 0 || dimensions.length > MAX_DIMENSIONS) {
            throw new IllegalArgumentException("Wrong number of dimensions");
        }
        Class<?> type = componentType;
        try {
            for (int i = 0; i < dimensions.length; i++) type = type.arrayType();
        } catch (UnsupportedOperationException missing) {
            // That names only the first dimension which the image lacks.
            Missed.keep(componentType.getTypeName().concat("[]".repeat(dimensions.length)));
            throw missing;
        }
        return Allocation.multiArray(type, dimensions);
    }

    public static int getLength(Object array) {
        componentOf(array);
        return Machine.sizeOf(array);
    }

    public static Object get(Object array, int index) {
        if (array instanceof Object[] references) return references[checked(array, index)];
        Class<?> type = componentOf(array);
        return Kinds.load(type, array, offsetOf(array, index));
    }

    public static void set(Object array, int index, Object value) {
        Class<?> type = componentOf(array);
        if (array instanceof Object[] references) {
            checked(array, index);
            if (value != null && !type.isInstance(value)) {
                throw new IllegalArgumentException("array element type mismatch");
            }
            references[index] = value;
        } else {
            if (value == null) throw new IllegalArgumentException();
            Kinds.store(type, array, offsetOf(array, index), widened(value, type));
        }
    }

    public static boolean getBoolean(Object array, int index) {
        return (Boolean) widened(get(primitive(array), index), boolean.class);
    }

    public static byte getByte(Object array, int index) {
        return (Byte) widened(get(primitive(array), index), byte.class);
    }

    public static char getChar(Object array, int index) {
        return (Character) widened(get(primitive(array), index), char.class);
    }

    public static short getShort(Object array, int index) {
        return (Short) widened(get(primitive(array), index), short.class);
    }

    public static int getInt(Object array, int index) {
        return (Integer) widened(get(primitive(array), index), int.class);
    }

    public static long getLong(Object array, int index) {
        return (Long) widened(get(primitive(array), index), long.class);
    }

    public static float getFloat(Object array, int index) {
        return (Float) widened(get(primitive(array), index), float.class);
    }

    public static double getDouble(Object array, int index) {
        return (Double) widened(get(primitive(array), index), double.class);
    }

    public static void setBoolean(Object array, int index, boolean value) {
        set(primitive(array), index, value);
    }

    public static void setByte(Object array, int index, byte value) {
        set(primitive(array), index, value);
    }

    public static void setChar(Object array, int index, char value) {
        set(primitive(array), index, value);
    }

    public static void setShort(Object array, int index, short value) {
        set(primitive(array), index, value);
    }

    public static void setInt(Object array, int index, int value) {
        set(primitive(array), index, value);
    }

    public static void setLong(Object array, int index, long value) {
        set(primitive(array), index, value);
    }

    public static void setFloat(Object array, int index, float value) {
        set(primitive(array), index, value);
    }

    public static void setDouble(Object array, int index, double value) {
        set(primitive(array), index, value);
    }

    private static Class<?> componentOf(Object array) {
        Class<?> type = array.getClass().componentType;
        if (type == null) throw new IllegalArgumentException("Argument is not an array");
        return type;
    }

    private static Object primitive(Object array) {
        if (componentOf(array).isPrimitive()) return array;
        throw new IllegalArgumentException("Argument is not an array of primitive type");
    }

    private static int checked(Object array, int index) {
        if (index < 0 || index >= Machine.sizeOf(array)) throw new ArrayIndexOutOfBoundsException();
        return index;
    }

    private static int offsetOf(Object array, int index) {
        return checked(array, index) * (array.getClass().wideElements ? 2 : 1);
    }

    private static Object widened(Object box, Class<?> type) {
        Object result = Kinds.widen(box, type);
        if (result == null) throw new IllegalArgumentException("argument type mismatch");
        return result;
    }
}
