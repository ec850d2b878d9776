package isaforge.runtime;

/** System.arraycopy, with the JVM's checks in the JVM's order. */
public final class ArrayCopy {
    private ArrayCopy() {}

    public static void copy(Object source, int from, Object target, int to, int count) {
        Class<?> sourceType = Linked.classes[Machine.classIndexOf(source)];
        Class<?> targetType = Linked.classes[Machine.classIndexOf(target)];
        if (sourceType != targetType || sourceType.componentType == null) checkKinds(sourceType, targetType);
        if ((from | to | count) < 0 || count > Machine.sizeOf(source) - from || count > Machine.sizeOf(target) - to) {
            throw new ArrayIndexOutOfBoundsException("arraycopy: " + badRange(source, from, target, to, count));
        }
        if (sourceType.wideElements) {
            Machine.copyWords(source, 2 * from, target, 2 * to, 2 * count);
        } else if (sourceType == targetType || Machine.isSubtype(sourceType.index, targetType.index)) {
            Machine.copyWords(source, from, target, to, count);
        } else {
            copyChecked((Object[]) source, from, (Object[]) target, to, count);
        }
    }

    private static void checkKinds(Class<?> source, Class<?> target) {
        if (!source.isArray()) throw refuse("source type " + source.name + " is not an array");
        if (!target.isArray()) throw refuse("destination type " + target.name + " is not an array");
        if (source.componentType.isPrimitive() || target.componentType.isPrimitive()) {
            throw mismatch(kindOf(source), kindOf(target));
        }
    }

    private static void copyChecked(Object[] source, int from, Object[] target, int to, int count) {
        Class<?> wanted = target.getClass().componentType;
        for (int i = 0; i < count; i++) {
            Object element = source[from + i];
            if (element != null && !wanted.isInstance(element)) {
                Class<?> given = source.getClass().componentType;
                if (!given.isAssignableFrom(wanted)) throw mismatch(given.name, wanted.name);
                throw refuse("element type mismatch: can not cast one of the elements of " + given.name
                        + "[] to the type of the destination array, " + wanted.name);
            }
            Machine.storeReference(target, to + i, element);
        }
    }

    private static String badRange(Object source, int from, Object target, int to, int count) {
        if (from < 0) return outside("source", from, source);
        if (to < 0) return outside("destination", to, target);
        if (count < 0) return "length " + count + " is negative";
        if (count > Machine.sizeOf(source) - from) return outside("last source", (long) from + count, source);
        return outside("last destination", (long) to + count, target);
    }

    private static String outside(String role, long index, Object array) {
        String shape = kindOf(array.getClass()) + "[" + Machine.sizeOf(array) + "]";
        return role + " index " + index + " out of bounds for " + shape;
    }

    private static String kindOf(Class<?> array) {
        return array.componentType.isPrimitive() ? array.componentType.name : "object array";
    }

    private static ArrayStoreException mismatch(String source, String target) {
        return refuse("type mismatch: can not copy " + source + "[] into " + target + "[]");
    }

    private static ArrayStoreException refuse(String reason) {
        return new ArrayStoreException("arraycopy: " + reason);
    }
}
