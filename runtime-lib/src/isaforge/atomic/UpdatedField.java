package isaforge.atomic;

import isaforge.memory.Fields;
import isaforge.memory.Memory;
import isaforge.runtime.Member;
import java.lang.reflect.Modifier;

/** The field of an atomic field updater. */
final class UpdatedField {
    private final Member field;

    UpdatedField(Class<?> owner, String name) {
        field = Fields.declaredBy(owner, name);
        if (field == null) throw new RuntimeException(new NoSuchFieldException(name));
    }

    boolean hasType(Class<?> type) {
        return field.descriptor.equals(type.descriptorString());
    }

    void checkModifiers() {
        if ((field.modifiers & Modifier.VOLATILE) == 0) throw new IllegalArgumentException("Must be volatile type");
        if ((field.modifiers & Modifier.STATIC) != 0) throw new IllegalArgumentException();
    }

    long offsetIn(Object target) {
        if (!field.owner.isInstance(target)) throw new ClassCastException();
        return Memory.offsetOfWord(field.slot);
    }
}
