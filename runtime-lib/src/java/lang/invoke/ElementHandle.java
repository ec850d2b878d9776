package java.lang.invoke;

import isaforge.memory.Memory;
import isaforge.runtime.Machine;

final class ElementHandle extends VarHandle {
    ElementHandle(Class<?> arrayType) {
        super(arrayType.componentType, arrayType, int.class);
    }

    @Override
    long offsetOf(Object array, int index, int operation) {
        int length = Machine.sizeOf(coordinates[0].cast(array));
        if (index < 0 || index >= length) {
            throw new ArrayIndexOutOfBoundsException("Index " + index + " out of bounds for length " + length);
        }
        return Memory.BASE + (long) index * size;
    }

    @Override
    void checkStore(Object array, Object value) {
        if (type.cast(value) != null && !array.getClass().componentType.isInstance(value)) {
            throw new ArrayStoreException();
        }
    }
}
