package isaforge.runtime;

/** The exceptions that the processor and the linker's stand-in methods raise. */
public final class Faults {
    private Faults() {}

    private static final int NULL_HANDLE = 1;
    private static final int INDEX_OUT_OF_BOUNDS = 2;
    private static final int DIVISION_BY_ZERO = 3;
    private static final int NEGATIVE_SIZE = 4;
    private static final int STACK_OVERFLOW = 5;
    private static final int OUT_OF_MEMORY = 6;
    private static final int MONITOR_NOT_OWNED = 7;
    private static final int INTERFACE_NOT_IMPLEMENTED = 8;

    public static Throwable toException() {
        int value = Machine.read(Devices.FAULT_VALUE);
        int limit = Machine.read(Devices.FAULT_LIMIT);
        switch (Machine.read(Devices.FAULT_KIND)) {
            case NULL_HANDLE:
                return new NullPointerException();
            case INDEX_OUT_OF_BOUNDS:
                return new ArrayIndexOutOfBoundsException("Index " + value + " out of bounds for length " + limit);
            case DIVISION_BY_ZERO:
                return new ArithmeticException("/ by zero");
            case NEGATIVE_SIZE:
                return new NegativeArraySizeException(String.valueOf(value));
            case STACK_OVERFLOW:
                return new StackOverflowError();
            case OUT_OF_MEMORY:
                return new OutOfMemoryError("Java heap space");
            case MONITOR_NOT_OWNED:
                return new IllegalMonitorStateException("current thread is not owner");
            case INTERFACE_NOT_IMPLEMENTED:
                return new IncompatibleClassChangeError();
            default:
                return new InternalError("unknown fault");
        }
    }

    public static void abstractMethod() {
        throw new AbstractMethodError();
    }

    public static void conflictingDefaults() {
        throw new IncompatibleClassChangeError("Conflicting default methods");
    }
}
