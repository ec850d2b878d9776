package java.lang.invoke;

import isaforge.memory.Memory;
import isaforge.runtime.Machine;
import isaforge.runtime.Member;
import java.lang.reflect.Modifier;
import java.util.Objects;

final class FieldHandle extends VarHandle {
    private final long offset;

    /** A static field has no receiver class. */
    FieldHandle(Member field, Class<?> type, Class<?>... receiver) {
        super(type, receiver);
        offset = Memory.offsetOfWord(field.slot);
        if ((field.modifiers & Modifier.FINAL) != 0) lastOperation = GET;
    }

    @Override
    long offsetOf(Object target, int index, int operation) {
        if (coordinates.length > 0) Objects.requireNonNull(coordinates[0].cast(target));
        return offset;
    }

    @Override
    Object baseOf(Object target) {
        return coordinates.length > 0 ? target : Machine.statics();
    }
}
