package java.io;

import isaforge.runtime.Linked;
import isaforge.runtime.Member;
import isaforge.runtime.Missed;
import isaforge.runtime.SerialForm;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Answers ObjectStreamClass's questions about a class from the linker's {@link SerialForm}. */
final class SerialForms {
    private SerialForms() {}

    static SerialForm of(Class<?> type) {
        for (SerialForm form : Linked.serialForms) {
            if (form.type == type) return form;
        }
        throw notKept(type);
    }

    static void requireReadable(Class<?> type) {
        if (!of(type).isReadable) throw notKept(type);
    }

    private static RuntimeException notKept(Class<?> type) {
        String rule = type.name + ":serial";
        Missed.keep(rule);
        return new UnsupportedOperationException(
                "the image lacks the serial form of " + type.name + "; transpile with --keep " + rule);
    }

    /** Null if the class has no such method or constructor, or if serialisation passes it over. */
    static Member method(Class<?> type, String name) {
        for (Member member : of(type).members) {
            if (member.name.equals(name) && !isField(member)) return member;
        }
        return null;
    }

    private static boolean isField(Member member) {
        return member.descriptor.charAt(0) != '(';
    }

    /** In the order of their declarations. */
    static List<Field> instanceFields(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        for (Member member : of(type).members) {
            if (isField(member) && !Modifier.isStatic(member.modifiers)) fields.add(new Field(member));
        }
        return fields;
    }

    private static Field staticField(Class<?> type, String name) {
        for (Member member : of(type).members) {
            if (member.name.equals(name) && Modifier.isStatic(member.modifiers)) return new Field(member);
        }
        return null;
    }

    static long uidOf(Class<?> type) throws IllegalAccessException {
        Field field = staticField(type, "serialVersionUID");
        if (field != null) return field.getLong(null);
        SerialForm form = of(type);
        return (long) form.uidHigh << 32 | form.uidLow & 0xffffffffL;
    }

    static ObjectStreamField[] defaultFields(Class<?> type) {
        List<ObjectStreamField> found = new ArrayList<>();
        for (Field field : instanceFields(type)) {
            if (!Modifier.isTransient(field.getModifiers())) found.add(new ObjectStreamField(field, false, true));
        }
        return found.toArray(new ObjectStreamField[0]);
    }

    /** Those of serialPersistentFields, each tied to the class's field of that name and type. Null if it has none. */
    static ObjectStreamField[] declaredFields(Class<?> type) throws InvalidClassException, IllegalAccessException {
        Field list = staticField(type, "serialPersistentFields");
        if (list == null || !(list.get(null) instanceof ObjectStreamField[] declared)) return null;
        ObjectStreamField[] tied = new ObjectStreamField[declared.length];
        List<Field> fields = instanceFields(type);
        Set<String> names = new HashSet<>();
        for (int i = 0; i < tied.length; i++) {
            String name = declared[i].getName();
            if (!names.add(name)) throw new InvalidClassException("multiple serializable fields named " + name);
            tied[i] = new ObjectStreamField(name, declared[i].getType(), declared[i].isUnshared());
            for (Field field : fields) {
                if (!field.getName().equals(name) || field.getType() != declared[i].getType()) continue;
                tied[i] = new ObjectStreamField(field, declared[i].isUnshared(), true);
            }
        }
        return tied;
    }

    /** Takes the components as its arguments, but does not have them as its type. Null if there is none. */
    static MethodHandle canonicalConstructor(Class<?> type) {
        Member constructor = method(type, "<init>");
        if (constructor == null) return null;
        return new MethodHandle(MethodType.methodType(type), values -> Linked.invoke(constructor.slot, null, values));
    }

    // A patch cannot declare a constructor without replacing it, so these two calls are here.

    static Object describe(Class<?> type) {
        return new ObjectStreamClass(type);
    }

    static Object reflectorFor(ObjectStreamField[] fields) {
        return new ObjectStreamClass.FieldReflector(fields);
    }
}
