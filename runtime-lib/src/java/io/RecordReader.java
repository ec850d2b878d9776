package java.io;

import isaforge.memory.Kinds;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.List;

/** Makes a record from the values that ObjectInputStream has read: the bytes of the primitive ones, and the objects. */
final class RecordReader {
    private RecordReader() {}

    static MethodHandle handleFor(ObjectStreamClass stream) {
        SerialForms.requireReadable(stream.forClass());
        List<Field> components = SerialForms.instanceFields(stream.forClass());
        return new MethodHandle(MethodType.methodType(Object.class, byte[].class, Object[].class), read -> {
            Object[] values = new Object[components.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = valueOf(components.get(i), stream, (byte[]) read[0], (Object[]) read[1]);
            }
            MethodHandle constructor = stream.getRecordConstructor();
            return constructor.callExact(constructor.type(), values);
        });
    }

    /** A component that the stream lacks is zero or null. */
    private static Object valueOf(Field component, ObjectStreamClass stream, byte[] bytes, Object[] objects) {
        ObjectStreamField field = stream.getField(component.getName(), null);
        Class<?> type = component.getType();
        if (!type.isPrimitive()) return field == null ? null : type.cast(objects[field.getOffset()]);
        int kind = Kinds.of(type);
        long bits = 0;
        for (int i = 0; field != null && i < Kinds.sizeOf(kind); i++) {
            bits = bits << 8 | bytes[field.getOffset() + i] & 0xff;
        }
        return Kinds.box(bits, kind);
    }
}
