package java.lang;

import isaforge.reflect.Classes;
import isaforge.reflect.Resources;
import isaforge.runtime.Linked;
import isaforge.runtime.Machine;
import java.io.InputStream;
import java.io.Serializable;
import java.lang.reflect.Type;

/** Only the linker makes these. The fields are public for isaforge.runtime; programs compile against a JDK. */
public final class Class<T> implements Serializable, Type {
    private static final int INTERFACE = 0x200;
    private static final int SYNTHETIC = 0x1000;
    private static final int ANNOTATION = 0x2000;
    private static final int ENUM = 0x4000;

    // The linker fills these in by name, each only if the program uses it.
    public int index;
    public String name;
    private String simpleName;
    private int modifiers;
    public Class<? super T> superclass;
    public Class<?> componentType;
    private Class<?> arrayType;
    private Class<?>[] interfaces;
    private Class<?> enclosingClass;
    private Class<?> declaringClass;
    public boolean wideElements;
    public boolean isApplication;

    private T[] enumConstants;

    // These belong to isaforge.runtime.Initialization.
    public int state;
    public Throwable failure;
    public String failedThread;

    private Class() {}

    /** The class index as Machine.allocate takes it. */
    public int allocationIndex() {
        return wideElements ? index | Machine.WIDE_ARRAY : index;
    }

    public String getName() {
        return name;
    }

    public String getSimpleName() {
        return simpleName;
    }

    public String getTypeName() {
        return isArray() ? componentType.getTypeName() + "[]" : name;
    }

    public String getCanonicalName() {
        if (!isArray() && enclosingClass == null) return name;
        Class<?> outer = isArray() ? componentType : declaringClass;
        String outerName = outer == null ? null : outer.getCanonicalName();
        if (outerName == null) return null;
        return isArray() ? outerName + "[]" : outerName + "." + simpleName;
    }

    public String getPackageName() {
        if (isArray()) return componentType.getPackageName();
        if (isPrimitive()) return "java.lang";
        return name.substring(0, Math.max(name.lastIndexOf('.'), 0));
    }

    public String descriptorString() {
        if (isArray()) return name.replace('.', '/');
        if (!isPrimitive()) return "L" + name.replace('.', '/') + ";";
        int kind = 0;
        while (Linked.primitives[kind] != this) kind++;
        return "ZBCSIJFDV".substring(kind, kind + 1);
    }

    @Override
    public String toString() {
        return isPrimitive() ? name : (isInterface() ? "interface " : "class ") + name;
    }

    public int getModifiers() {
        return modifiers;
    }

    public boolean isPrimitive() {
        return index < 0;
    }

    public boolean isArray() {
        return componentType != null;
    }

    public boolean isInterface() {
        return (modifiers & INTERFACE) != 0;
    }

    public boolean isAnnotation() {
        return (modifiers & ANNOTATION) != 0;
    }

    public boolean isSynthetic() {
        return (modifiers & SYNTHETIC) != 0;
    }

    public boolean isEnum() {
        return (modifiers & ENUM) != 0 && (Object) superclass == Enum.class;
    }

    public boolean isRecord() {
        return (Object) superclass == Record.class;
    }

    public boolean isAnonymousClass() {
        return simpleName.isEmpty();
    }

    public boolean isLocalClass() {
        return enclosingClass != null && declaringClass == null && !isAnonymousClass();
    }

    public boolean isMemberClass() {
        return declaringClass != null;
    }

    public Class<? super T> getSuperclass() {
        return superclass;
    }

    public Class<?>[] getInterfaces() {
        return interfaces.clone();
    }

    public Class<?> getComponentType() {
        return componentType;
    }

    public Class<?> componentType() {
        return componentType;
    }

    public Class<?> arrayType() {
        if (arrayType != null) return arrayType;
        if (this == void.class) throw new IllegalArgumentException();
        throw new UnsupportedOperationException("the image has no array of " + getTypeName() + "; use --keep");
    }

    public Class<?> getEnclosingClass() {
        return enclosingClass;
    }

    public Class<?> getDeclaringClass() {
        return declaringClass;
    }

    public T[] getEnumConstants() {
        T[] constants = getEnumConstantsShared();
        return constants == null ? null : constants.clone();
    }

    @SuppressWarnings("unchecked")
    public T[] getEnumConstantsShared() {
        if (enumConstants == null) enumConstants = (T[]) Linked.enumValues(this);
        return enumConstants;
    }

    public static Class<?> forName(String name) throws ClassNotFoundException {
        return forName(name, true, null);
    }

    public static Class<?> forName(String name, boolean initialize, ClassLoader loader) throws ClassNotFoundException {
        Class<?> type = Classes.find(name);
        if (type == null) throw new ClassNotFoundException(name);
        if (initialize) Linked.initialize(type);
        return type;
    }

    public static Class<?> forName(Module module, String name) {
        return Classes.find(name);
    }

    public ClassLoader getClassLoader() {
        return isApplication ? ClassLoader.getSystemClassLoader() : null;
    }

    public Module getModule() {
        return isApplication ? Module.UNNAMED : Module.BASE;
    }

    public InputStream getResourceAsStream(String path) {
        return Resources.open(resourceName(path));
    }

    private String resourceName(String path) {
        if (path.startsWith("/")) return path.substring(1);
        String folder = getPackageName().replace('.', '/');
        return folder.isEmpty() ? path : folder + "/" + path;
    }

    public Type[] getGenericInterfaces() {
        return getInterfaces();
    }

    public Type getGenericSuperclass() {
        return superclass;
    }

    public boolean isHidden() {
        return false;
    }

    public boolean isInstance(Object object) {
        return object != null && !isPrimitive() && Machine.isSubtype(Machine.classIndexOf(object), index);
    }

    public boolean isAssignableFrom(Class<?> other) {
        return other.isPrimitive() || isPrimitive() ? other == this : Machine.isSubtype(other.index, index);
    }

    @SuppressWarnings("unchecked")
    public T cast(Object object) {
        if (object == null || isInstance(object)) return (T) object;
        throw new ClassCastException("Cannot cast " + object.getClass().name + " to " + name);
    }

    @SuppressWarnings("unchecked")
    public <U> Class<? extends U> asSubclass(Class<U> parent) {
        if (!parent.isAssignableFrom(this)) throw new ClassCastException(toString());
        return (Class<? extends U>) this;
    }

    /** Assertions are off, as they are on the JVM by default. */
    public boolean desiredAssertionStatus() {
        return false;
    }
}
