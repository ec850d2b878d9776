package java.io;

import isaforge.runtime.Linked;
import isaforge.runtime.Member;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.HashMap;

/** Takes from the linker what the original finds by reflection, which would need every member of every class. */
public class ObjectStreamClass {
    public static ObjectStreamField[] NO_FIELDS = {};
    private static ObjectStreamField[] serialPersistentFields = NO_FIELDS;
    private static final HashMap<Class<?>, ObjectStreamClass> DESCRIPTORS = new HashMap<>();

    private Class<?> cl;

    /** Only declares the JDK's class, which it leaves as it is. */
    private static class FieldReflector {}

    /** The original builds its handle from parts of java.lang.invoke that the runtime library lacks. */
    static final class RecordSupport {
        static {}

        static MethodHandle deserializationCtr(ObjectStreamClass stream) {
            return RecordReader.handleFor(stream);
        }
    }

    private static native ObjectStreamField[] matchFields(ObjectStreamField[] fields, ObjectStreamClass local)
            throws InvalidClassException;

    static ObjectStreamClass lookup(Class<?> type, boolean evenIfNotSerializable) {
        if (!evenIfNotSerializable && !Serializable.class.isAssignableFrom(type)) return null;
        synchronized (DESCRIPTORS) {
            ObjectStreamClass known = DESCRIPTORS.get(type);
            if (known != null) return known;
        }
        // Outside the lock, since this may run a class's initialiser.
        ObjectStreamClass made = (ObjectStreamClass) SerialForms.describe(type);
        synchronized (DESCRIPTORS) {
            ObjectStreamClass known = DESCRIPTORS.putIfAbsent(type, made);
            return known == null ? made : known;
        }
    }

    private static Long getDeclaredSUID(Class<?> type) throws IllegalAccessException {
        Linked.initialize(type);
        return SerialForms.uidOf(type);
    }

    private static long computeDefaultSUID(Class<?> type) throws IllegalAccessException {
        return Serializable.class.isAssignableFrom(type) ? SerialForms.uidOf(type) : 0;
    }

    private static ObjectStreamField[] getDeclaredSerialFields(Class<?> type)
            throws InvalidClassException, IllegalAccessException {
        return SerialForms.declaredFields(type);
    }

    private static ObjectStreamField[] getDefaultSerialFields(Class<?> type) {
        return SerialForms.defaultFields(type);
    }

    private static FieldReflector getReflector(ObjectStreamField[] fields, ObjectStreamClass local)
            throws InvalidClassException {
        return (FieldReflector) SerialForms.reflectorFor(matchFields(fields, local));
    }

    private static Method getPrivateMethod(Class<?> type, String name, Class<?>[] parameters, Class<?> result) {
        Member method = SerialForms.method(type, name);
        return method == null ? null : new Method(method);
    }

    private static Method getInheritableMethod(Class<?> type, String name, Class<?>[] parameters, Class<?> result) {
        return getPrivateMethod(type, name, parameters, result);
    }

    private static Constructor<?> getSerializableConstructor(Class<?> type) {
        Member constructor = SerialForms.method(type, "<init>");
        return constructor == null ? null : new Constructor<>(constructor);
    }

    private static Constructor<?> getExternalizableConstructor(Class<?> type) {
        return getSerializableConstructor(type);
    }

    private static MethodHandle canonicalRecordCtr(Class<?> type) {
        return SerialForms.canonicalConstructor(type);
    }

    Object newInstance() throws InstantiationException, InvocationTargetException {
        SerialForms.requireReadable(cl);
        Object instance;
        try {
            instance = Linked.newSerializable(cl);
        } catch (Throwable thrown) {
            throw new InvocationTargetException(thrown);
        }
        if (instance == null) throw new InstantiationException(cl.getName());
        return instance;
    }
}
