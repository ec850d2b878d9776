package java.lang.invoke;

import isaforge.memory.Kinds;
import isaforge.runtime.Linked;

/** The conversions of {@code asType} and {@code explicitCastArguments}. A primitive value is always in its own box. */
final class Conversions {
    private Conversions() {}

    /** Any type that is not primitive gives itself. */
    static Class<?> boxOf(Class<?> type) {
        return type == void.class ? Void.class : type.isPrimitive() ? zeroOf(type).getClass() : type;
    }

    /** Any type that is no box gives itself. */
    static Class<?> primitiveOf(Class<?> type) {
        for (Class<?> primitive : Linked.primitives) {
            if (boxOf(primitive) == type) return primitive;
        }
        return type;
    }

    static Object zeroOf(Class<?> type) {
        return type.isPrimitive() && type != void.class ? Kinds.box(0, Kinds.of(type)) : null;
    }

    static boolean exists(Class<?> from, Class<?> to) {
        if (from == void.class || to == void.class) return true;
        if (!to.isPrimitive()) return !from.isPrimitive() || to.isAssignableFrom(boxOf(from));
        Class<?> inside = primitiveOf(from);
        return inside.isPrimitive() ? Kinds.converts(Kinds.of(inside), Kinds.of(to)) : from.isAssignableFrom(boxOf(to));
    }

    /** Whether a handle of one type can be called as the other. */
    static boolean exist(MethodType own, MethodType wanted) {
        if (own.parameters.length != wanted.parameters.length) return false;
        for (int i = 0; i < own.parameters.length; i++) {
            if (!exists(wanted.parameters[i], own.parameters[i])) return false;
        }
        return exists(own.result, wanted.result);
    }

    static Object convert(Object value, Class<?> from, Class<?> to) {
        if (from == to) return value;
        if (from == void.class || to == void.class) return zeroOf(to);
        if (!to.isPrimitive()) return to.cast(value);
        Object widened = Kinds.widen(value, to);
        return widened != null ? widened : boxOf(to).cast(requirePrimitive(value));
    }

    /** Also narrows, takes null for zero and a boolean for one bit, and does not check interfaces. */
    static Object cast(Object value, Class<?> from, Class<?> to) {
        if (from == to) return value;
        if (value == null || to == void.class) return zeroOf(to);
        if (!to.isPrimitive()) return to.isInterface() ? value : to.cast(value);
        requirePrimitive(value);
        Number number = value instanceof Boolean flag
                ? Integer.valueOf(flag ? 1 : 0)
                : value instanceof Character unit ? Integer.valueOf(unit) : (Number) value;
        if (to == long.class) return number.longValue();
        if (to == float.class) return number.floatValue();
        if (to == double.class) return number.doubleValue();
        return Kinds.box(to == boolean.class ? number.intValue() & 1 : number.intValue(), Kinds.of(to));
    }

    /** Fails as the JVM does for null, and for what is not even a number. */
    private static Object requirePrimitive(Object value) {
        if (value == null) throw new NullPointerException();
        return value instanceof Boolean || value instanceof Character ? value : (Number) value;
    }
}
