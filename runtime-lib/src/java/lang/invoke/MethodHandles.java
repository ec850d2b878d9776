package java.lang.invoke;

import isaforge.memory.Fields;
import isaforge.runtime.Linked;
import isaforge.runtime.Member;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.ByteOrder;
import java.util.Objects;

/** Makes variable handles. The linker refuses what has to do with method handles. Access rights are not checked. */
public class MethodHandles {
    private MethodHandles() {}

    /** The transpiler turns each call of {@code lookup()} into one of this. */
    public static Lookup lookupFrom(Class<?> caller) {
        return new Lookup(caller);
    }

    /** Reached only by reflection, whose caller is not known. */
    public static Lookup lookup() {
        return publicLookup();
    }

    public static Lookup publicLookup() {
        return new Lookup(Object.class);
    }

    public static Lookup privateLookupIn(Class<?> target, Lookup caller) throws IllegalAccessException {
        if (target.isPrimitive()) throw new IllegalArgumentException(target + " is a primitive class");
        if (target.isArray()) throw new IllegalArgumentException(target + " is an array class");
        return caller.in(target);
    }

    public static VarHandle arrayElementVarHandle(Class<?> arrayType) {
        if (!arrayType.isArray()) throw new IllegalArgumentException("not an array: " + arrayType);
        return new ElementHandle(arrayType);
    }

    public static VarHandle byteArrayViewVarHandle(Class<?> viewType, ByteOrder order) {
        return new ByteViewHandle.OfArray(viewType, order);
    }

    public static VarHandle byteBufferViewVarHandle(Class<?> viewType, ByteOrder order) {
        return new ByteViewHandle.OfBuffer(viewType, order);
    }

    public static final class Lookup {
        private final Class<?> home;

        private Lookup(Class<?> home) {
            this.home = home;
        }

        public Class<?> lookupClass() {
            return home;
        }

        public Lookup in(Class<?> type) {
            return new Lookup(Objects.requireNonNull(type));
        }

        public <T> Class<T> ensureInitialized(Class<T> type) throws IllegalAccessException {
            if (type.isPrimitive() || type.isArray()) throw new IllegalArgumentException(type + " is not a class");
            Linked.initialize(type);
            return type;
        }

        public VarHandle findVarHandle(Class<?> receiver, String name, Class<?> type)
                throws NoSuchFieldException, IllegalAccessException {
            return new FieldHandle(resolve(receiver, name, type, false), type, receiver);
        }

        public VarHandle findStaticVarHandle(Class<?> owner, String name, Class<?> type)
                throws NoSuchFieldException, IllegalAccessException {
            return staticHandle(resolve(owner, name, type, true), type);
        }

        public VarHandle unreflectVarHandle(Field field) throws IllegalAccessException {
            Member member = Fields.declaredBy(field.getDeclaringClass(), field.getName());
            if (isStatic(member)) return staticHandle(member, field.getType());
            return new FieldHandle(member, field.getType(), member.owner);
        }

        @Override
        public String toString() {
            return home.getName();
        }

        private static VarHandle staticHandle(Member field, Class<?> type) {
            Linked.initialize(field.owner);
            return new FieldHandle(field, type);
        }

        private static boolean isStatic(Member field) {
            return (field.modifiers & Modifier.STATIC) != 0;
        }

        private static Member resolve(Class<?> owner, String name, Class<?> type, boolean wantsStatic)
                throws NoSuchFieldException, IllegalAccessException {
            Member field = search(Objects.requireNonNull(owner), Objects.requireNonNull(name), type.descriptorString());
            if (field != null && isStatic(field) == wantsStatic) return field;
            String access = wantsStatic ? "/getStatic" : "/getField";
            String message = "no such field: " + owner.getName() + "." + name + "/" + type.getName() + access;
            if (field == null) throw new NoSuchFieldException(message);
            throw new IllegalAccessException(message);
        }

        private static Member search(Class<?> owner, String name, String descriptor) {
            Member field = Fields.declaredBy(owner, name);
            if (field != null && field.descriptor.equals(descriptor)) return field;
            return owner.superclass == null ? null : search(owner.superclass, name, descriptor);
        }
    }
}
