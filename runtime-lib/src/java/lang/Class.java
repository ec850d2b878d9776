package java.lang;

import isaforge.reflect.Annotations;
import isaforge.reflect.Classes;
import isaforge.reflect.Generics;
import isaforge.reflect.Members;
import isaforge.reflect.Resources;
import isaforge.reflect.UrlHandler;
import isaforge.runtime.AnnotationValue;
import isaforge.runtime.Linked;
import isaforge.runtime.Machine;
import isaforge.runtime.Member;
import isaforge.runtime.Missed;
import java.io.InputStream;
import java.io.Serializable;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.GenericDeclaration;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import sun.reflect.annotation.TypeAnnotationParser;
import sun.reflect.generics.repository.ClassRepository;

/** Only the linker makes these. The fields are public for isaforge.runtime; programs compile against a JDK. */
public final class Class<T> implements Serializable, GenericDeclaration, Type {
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
    private boolean canInitialize;
    /** Whether it is declared to implement Comparable of itself. */
    public boolean comparesToItself;
    public String signature;
    public AnnotationValue[] annotations;
    public AnnotationValue[] typeAnnotations;
    private Class<?>[] memberClasses;
    private Class<?>[] permittedSubclasses;
    private Member enclosingMethod;
    /** Those that reflection can find; null if there are none. */
    public Member[] members;
    /** The kinds of which that has every member, as bits of isaforge.reflect.Members. */
    public int wholeLists;

    private T[] enumConstants;
    public ClassRepository generics;
    ClassValue.ClassValueMap classValueMap;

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
        String rule = getTypeName().concat("[]");
        Missed.keep(rule);
        throw new UnsupportedOperationException("the image has no array of " + getTypeName() + "; use --keep " + rule);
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
        if (initialize && !type.canInitialize) {
            Missed.type(name);
            throw new ClassNotFoundException(name);
        }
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

    public URL getResource(String path) {
        return UrlHandler.find(resourceName(path));
    }

    private String resourceName(String path) {
        if (path.startsWith("/")) return path.substring(1);
        String folder = getPackageName().replace('.', '/');
        return folder.isEmpty() ? path : folder + "/" + path;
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

    public Package getPackage() {
        return isArray() || isPrimitive() ? null : Package.named(getPackageName());
    }

    public java.security.ProtectionDomain getProtectionDomain() {
        throw new UnsupportedOperationException("protection domains are not supported");
    }

    public Object[] getSigners() {
        return null;
    }

    public boolean isHidden() {
        return isSynthetic() && name.contains("$$Lambda$");
    }

    public Class<?> getNestHost() {
        return enclosingClass == null ? this : enclosingClass.getNestHost();
    }

    public boolean isNestmateOf(Class<?> other) {
        return getNestHost() == other.getNestHost();
    }

    public Class<?>[] getDeclaredClasses() {
        return memberClasses.clone();
    }

    public Class<?>[] getClasses() {
        List<Class<?>> found = new ArrayList<>();
        for (Class<?> type = this; type != null; type = type.superclass) {
            for (Class<?> member : type.getDeclaredClasses()) {
                if (Modifier.isPublic(member.modifiers)) found.add(member);
            }
        }
        return found.toArray(new Class<?>[0]);
    }

    public boolean isSealed() {
        return permittedSubclasses != null;
    }

    public Class<?>[] getPermittedSubclasses() {
        return isSealed() ? permittedSubclasses.clone() : null;
    }

    public Method getEnclosingMethod() {
        return isEnclosedBy(Members.METHODS) ? new Method(enclosingMethod) : null;
    }

    public Constructor<?> getEnclosingConstructor() {
        return isEnclosedBy(Members.CONSTRUCTORS) ? new Constructor<>(enclosingMethod) : null;
    }

    private boolean isEnclosedBy(int kind) {
        return enclosingMethod != null && Members.kindOf(enclosingMethod) == kind;
    }

    @Override
    @SuppressWarnings("unchecked")
    public TypeVariable<Class<T>>[] getTypeParameters() {
        TypeVariable<?>[] variables = signature == null ? Generics.none() : Generics.ofClass(this).getTypeParameters();
        return (TypeVariable<Class<T>>[]) variables;
    }

    public Type getGenericSuperclass() {
        return signature == null || superclass == null ? superclass : Generics.ofClass(this).getSuperclass();
    }

    public Type[] getGenericInterfaces() {
        return signature == null ? getInterfaces() : Generics.ofClass(this).getSuperInterfaces();
    }

    public AnnotatedType getAnnotatedSuperclass() {
        return superclass == null || isArray() ? null : TypeAnnotationParser.buildAnnotatedSuperclass(null, null, this);
    }

    public AnnotatedType[] getAnnotatedInterfaces() {
        return TypeAnnotationParser.buildAnnotatedInterfaces(null, null, this);
    }

    @Override
    public boolean isAnnotationPresent(Class<? extends Annotation> type) {
        return Annotations.findIn(this, type) != null;
    }

    @Override
    public <A extends Annotation> A getAnnotation(Class<A> type) {
        return Annotations.objectOrNull(Annotations.findIn(this, type));
    }

    @Override
    public <A extends Annotation> A getDeclaredAnnotation(Class<A> type) {
        return Annotations.objectOrNull(Annotations.find(annotations, type));
    }

    @Override
    public Annotation[] getAnnotations() {
        return Annotations.objects(Annotations.withInherited(this));
    }

    @Override
    public Annotation[] getDeclaredAnnotations() {
        return Annotations.objects(annotations);
    }

    public Field getField(String fieldName) throws NoSuchFieldException {
        return new Field(Members.field(this, fieldName, true));
    }

    public Field getDeclaredField(String fieldName) throws NoSuchFieldException {
        return new Field(Members.field(this, fieldName, false));
    }

    public Method getMethod(String methodName, Class<?>... parameters) throws NoSuchMethodException {
        return new Method(Members.method(this, methodName, parameters, true));
    }

    public Method getDeclaredMethod(String methodName, Class<?>... parameters) throws NoSuchMethodException {
        return new Method(Members.method(this, methodName, parameters, false));
    }

    public Constructor<T> getConstructor(Class<?>... parameters) throws NoSuchMethodException {
        return new Constructor<>(Members.constructor(this, parameters, true));
    }

    public Constructor<T> getDeclaredConstructor(Class<?>... parameters) throws NoSuchMethodException {
        return new Constructor<>(Members.constructor(this, parameters, false));
    }

    public Field[] getFields() {
        return Members.wrap(Members.visible(this, Members.FIELDS), Field[]::new, Field::new);
    }

    public Field[] getDeclaredFields() {
        return Members.wrap(Members.declared(this, Members.FIELDS, false), Field[]::new, Field::new);
    }

    public Method[] getMethods() {
        return Members.wrap(Members.visible(this, Members.METHODS), Method[]::new, Method::new);
    }

    public Method[] getDeclaredMethods() {
        return Members.wrap(Members.declared(this, Members.METHODS, false), Method[]::new, Method::new);
    }

    public Constructor<?>[] getConstructors() {
        return Members.wrap(Members.declared(this, Members.CONSTRUCTORS, true), Constructor[]::new, Constructor::new);
    }

    public Constructor<?>[] getDeclaredConstructors() {
        return Members.wrap(Members.declared(this, Members.CONSTRUCTORS, false), Constructor[]::new, Constructor::new);
    }

    public RecordComponent[] getRecordComponents() {
        if (!isRecord()) return null;
        List<Member> fields = Members.declared(this, Members.FIELDS, false);
        fields.removeIf(field -> Modifier.isStatic(field.modifiers));
        return Members.wrap(fields, RecordComponent[]::new, RecordComponent::new);
    }

    /** Passes on whatever the constructor throws, checked or not. */
    @SuppressWarnings("unchecked")
    public <Thrown extends Throwable> T newInstance() throws InstantiationException, IllegalAccessException, Thrown {
        try {
            return getDeclaredConstructor().newInstance();
        } catch (NoSuchMethodException missing) {
            throw (InstantiationException) new InstantiationException(name).initCause(missing);
        } catch (InvocationTargetException wrapper) {
            throw (Thrown) wrapper.getCause();
        }
    }
}
