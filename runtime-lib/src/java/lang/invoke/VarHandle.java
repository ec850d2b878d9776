package java.lang.invoke;

import isaforge.memory.Atomics;
import isaforge.memory.Kinds;
import isaforge.memory.Memory;
import java.util.Arrays;
import java.util.List;

/** The transpiler turns each call of an access method into one of {@link #access}. Subclasses say where to look. */
public abstract class VarHandle {
    static final int GET = 0;
    static final int SET = 1;
    static final int COMPARE_AND_SET = 2;
    static final int COMPARE_AND_EXCHANGE = 3;
    static final int GET_AND_SET = 4;
    static final int GET_AND_ADD = 5;
    static final int GET_AND_OR = 6;
    static final int GET_AND_AND = 7;
    static final int GET_AND_XOR = 8;

    // The digits of a call's description, four bits each.
    private static final int OPERATION = 0;
    private static final int COORDINATES = 4;
    private static final int FIRST_KIND = 8;
    private static final int SECOND_KIND = 12;
    private static final int RESULT_KIND = 16;

    final Class<?> type;
    final int kind;
    final int size;
    final Class<?>[] coordinates;
    int lastOperation;
    boolean isBigEndian;

    VarHandle(Class<?> type, Class<?>... coordinates) {
        this.type = type;
        this.coordinates = coordinates;
        kind = Kinds.of(type);
        size = Kinds.sizeOf(kind);
        lastOperation = kind >= Kinds.REFERENCE ? GET_AND_SET : kind >= Kinds.FLOAT ? GET_AND_ADD : GET_AND_XOR;
    }

    /** Checks the coordinates, and gives the offset in {@link #baseOf}. */
    abstract long offsetOf(Object target, int index, int operation);

    Object baseOf(Object target) {
        return target;
    }

    void checkStore(Object target, Object value) {
        type.cast(value);
    }

    /** {@code call} tells the operation and the static types at the call. {@code a} and {@code b} are its values. */
    public final Object access(int call, Object target, int index, Object a, Object b) {
        int operation = call >> OPERATION & 15;
        int wanted = call >> RESULT_KIND & 15;
        int result = operation == SET ? Kinds.VOID : operation == COMPARE_AND_SET ? Kinds.BOOLEAN : kind;
        if (operation > lastOperation || operation == GET_AND_ADD && kind == Kinds.BOOLEAN) {
            throw new UnsupportedOperationException();
        }
        if ((call >> COORDINATES & 15) != coordinates.length
                || !Kinds.converts(call >> FIRST_KIND & 15, kind)
                || !Kinds.converts(call >> SECOND_KIND & 15, kind)
                || wanted != Kinds.VOID && result != Kinds.VOID && !Kinds.converts(result, wanted)) {
            throw new WrongMethodTypeException("the types of this call do not suit " + this);
        }
        long offset = offsetOf(target, index, operation);
        Object found = kind >= Kinds.REFERENCE
                ? accessReference(operation, target, offset, a, b)
                : accessPrimitive(operation, baseOf(target), offset, a, b);
        if (wanted >= Kinds.VOID || wanted == result) return found;
        return Kinds.box(operation == SET ? 0 : Kinds.bitsOf(found, wanted), wanted);
    }

    private Object accessReference(int operation, Object target, long offset, Object a, Object b) {
        Object base = baseOf(target);
        if (operation == GET) return Memory.getReference(base, offset);
        if (operation == SET || operation == GET_AND_SET) {
            checkStore(target, a);
            Object found = Atomics.swapReference(base, offset, a);
            return operation == SET ? null : found;
        }
        checkStore(target, b);
        Object found = Atomics.exchangeReference(base, offset, type.cast(a), b);
        return operation == COMPARE_AND_SET ? (Object) (found == a) : found;
    }

    private Object accessPrimitive(int operation, Object base, long offset, Object a, Object b) {
        if (operation == GET) return Kinds.box(ordered(Memory.get(base, offset, size)), kind);
        long first = Kinds.bitsOf(a, kind);
        if (operation == SET) {
            Memory.put(base, offset, size, ordered(first));
            return null;
        }
        if (operation <= COMPARE_AND_EXCHANGE) {
            long found = Atomics.exchange(base, offset, size, ordered(first), ordered(Kinds.bitsOf(b, kind)));
            if (operation == COMPARE_AND_SET) return Memory.isSame(found, ordered(first), size);
            return Kinds.box(ordered(found), kind);
        }
        while (true) {
            long found = Memory.get(base, offset, size);
            long updated = ordered(combine(operation, ordered(found), first));
            if (Atomics.exchange(base, offset, size, found, updated) == found) return Kinds.box(ordered(found), kind);
        }
    }

    private long combine(int operation, long found, long operand) {
        return switch (operation) {
            case GET_AND_ADD -> Kinds.sum(found, operand, kind);
            case GET_AND_OR -> found | operand;
            case GET_AND_AND -> found & operand;
            case GET_AND_XOR -> found ^ operand;
            default -> operand;
        };
    }

    private long ordered(long bits) {
        return isBigEndian ? Memory.reversed(bits, size) : bits;
    }

    public Class<?> varType() {
        return type;
    }

    public List<Class<?>> coordinateTypes() {
        return List.of(coordinates);
    }

    /** Types are converted all the same. */
    public VarHandle withInvokeExactBehavior() {
        return this;
    }

    public VarHandle withInvokeBehavior() {
        return this;
    }

    public boolean hasInvokeExactBehavior() {
        return false;
    }

    @Override
    public final String toString() {
        return "VarHandle[varType=" + type.getName() + ", coord=" + Arrays.toString(coordinates) + "]";
    }

    // One processor needs no fences.

    public static void fullFence() {}

    public static void acquireFence() {}

    public static void releaseFence() {}

    public static void loadLoadFence() {}

    public static void storeStoreFence() {}
}
