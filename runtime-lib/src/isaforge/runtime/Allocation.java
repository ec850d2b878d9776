package isaforge.runtime;

public final class Allocation {
    private Allocation() {}

    public static Object multiArray(Class<?> arrayClass, int[] sizes) {
        for (int size : sizes) {
            if (size < 0) throw new NegativeArraySizeException(String.valueOf(size));
        }
        return build(arrayClass, sizes, 0);
    }

    private static Object build(Class<?> type, int[] sizes, int depth) {
        Object array = Machine.allocate(type.allocationIndex(), sizes[depth]);
        if (depth + 1 < sizes.length) {
            Object[] rows = (Object[]) array;
            for (int i = 0; i < rows.length; i++) {
                Machine.storeReference(rows, i, build(type.componentType, sizes, depth + 1));
            }
        }
        return array;
    }
}
