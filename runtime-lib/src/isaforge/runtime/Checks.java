package isaforge.runtime;

/** The type checks for which the processor has no instruction. */
public final class Checks {
    private Checks() {}

    public static Object cast(Object object, int classIndex) {
        if (object == null || Machine.isSubtype(Machine.classIndexOf(object), classIndex)) return object;
        throw failedCast(object.getClass(), Linked.classes[classIndex]);
    }

    public static boolean isInstance(Object object, int classIndex) {
        return object != null && Machine.isSubtype(Machine.classIndexOf(object), classIndex);
    }

    public static void storeElement(Object[] array, int index, Object element) {
        if (element != null) {
            int expected = Linked.classes[Machine.classIndexOf(array)].componentType.index;
            // With a bad index the store below faults, which takes precedence over a wrong class.
            if (!Machine.isSubtype(Machine.classIndexOf(element), expected) && index >= 0 && index < array.length) {
                throw new ArrayStoreException(element.getClass().name);
            }
        }
        Machine.storeReference(array, index, element);
    }

    static ClassCastException failedCast(Class<?> from, Class<?> to) {
        String fromHome = homeOf(from);
        String toHome = homeOf(to);
        String homes = fromHome.equals(toHome)
                ? from.name + " and " + to.name + " are in " + toHome
                : from.name + " is in " + fromHome + "; " + to.name + " is in " + toHome;
        return new ClassCastException(
                "class " + from.name + " cannot be cast to class " + to.name + " (" + homes + ")");
    }

    /** An image has no modules or loaders. These are the ones that the class would have on the JVM. */
    private static String homeOf(Class<?> type) {
        while (type.componentType != null) type = type.componentType;
        boolean builtIn = type.isPrimitive() || type.name.startsWith("java.");
        return builtIn ? "module java.base of loader 'bootstrap'" : "unnamed module of loader 'app'";
    }
}
