package isaforge.runtime;

/** Hardware exceptions of a bytecode processor, which also checks casts and array stores itself. */
public final class BytecodeFaults {
    private BytecodeFaults() {}

    private static final int CLASS_CAST = 9;
    private static final int ARRAY_STORE = 10;

    public static void raise() throws Throwable {
        int kind = Machine.read(Devices.FAULT_KIND);
        if (kind != CLASS_CAST && kind != ARRAY_STORE) throw Faults.toException();
        Class<?> found = Linked.classes[Machine.read(Devices.FAULT_VALUE)];
        if (kind == ARRAY_STORE) throw new ArrayStoreException(found.name);
        throw Checks.failedCast(found, Linked.classes[Machine.read(Devices.FAULT_LIMIT)]);
    }
}
