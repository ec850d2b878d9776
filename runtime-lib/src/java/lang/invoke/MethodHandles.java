package java.lang.invoke;

import isaforge.runtime.Linked;
import isaforge.runtime.Member;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.ByteOrder;

/** Makes method handles and variable handles. The linker refuses those of the JDK's methods that this lacks. */
public class MethodHandles extends Combinators {
    private MethodHandles() {}

    /** The transpiler turns each call of {@code lookup()} into one of this. */
    public static Lookup lookupFrom(Class<?> caller) {
        return new Lookup(caller, Lookup.FULL | Lookup.ORIGINAL);
    }

    /** Reached only by reflection, whose caller is not known. */
    public static Lookup lookup() {
        return new Lookup(Object.class, Lookup.TRUSTED);
    }

    /** What the JVM throws if a constant of a class file cannot be resolved to a method handle. */
    public static LinkageError unresolved(ReflectiveOperationException cause) {
        if (cause instanceof NoSuchMethodException) return new NoSuchMethodError(cause.getMessage());
        if (cause instanceof NoSuchFieldException) return new NoSuchFieldError(cause.getMessage());
        return new IllegalAccessError(cause.getMessage());
    }

    public static Lookup publicLookup() {
        return new Lookup(Object.class, Lookup.UNCONDITIONAL);
    }

    public static Lookup privateLookupIn(Class<?> target, Lookup caller) throws IllegalAccessException {
        if (target.isPrimitive()) throw new IllegalArgumentException(target + " is a primitive class");
        if (target.isArray()) throw new IllegalArgumentException(target + " is an array class");
        if (!caller.hasFullPrivilegeAccess()) {
            throw new IllegalAccessException("caller does not have PRIVATE and MODULE lookup mode");
        }
        return new Lookup(target, Lookup.FULL);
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

    /** Access rights are checked for method handles, but not for variable handles, nor across modules. */
    public static final class Lookup {
        public static final int PUBLIC = 1;
        public static final int PRIVATE = 2;
        public static final int PROTECTED = 4;
        public static final int PACKAGE = 8;
        public static final int MODULE = 16;
        public static final int UNCONDITIONAL = 32;
        public static final int ORIGINAL = 64;

        private static final int FULL = PUBLIC | PRIVATE | PROTECTED | PACKAGE | MODULE;
        private static final int TRUSTED = -1;

        private final Class<?> home;
        private final int modes;

        private Lookup(Class<?> home, int modes) {
            this.home = home;
            this.modes = modes;
        }

        public Class<?> lookupClass() {
            return home;
        }

        public int lookupModes() {
            return modes & (FULL | ORIGINAL | UNCONDITIONAL);
        }

        public boolean hasFullPrivilegeAccess() {
            return allows(PRIVATE) && allows(MODULE);
        }

        public Lookup in(Class<?> type) {
            if (type == home) return this;
            if (modes == TRUSTED) return new Lookup(type, FULL);
            int lost = ORIGINAL | (type.isNestmateOf(home) ? 0 : PRIVATE | PROTECTED);
            return new Lookup(type, modes & ~(isInPackage(type) ? lost : lost | PACKAGE));
        }

        public <T> Class<T> ensureInitialized(Class<T> type) throws IllegalAccessException {
            if (type.isPrimitive() || type.isArray()) throw new IllegalArgumentException(type + " is not a class");
            Linked.initialize(type);
            return type;
        }

        public Class<?> findClass(String name) throws ClassNotFoundException, IllegalAccessException {
            return Class.forName(name, false, null);
        }

        public MethodHandle findStatic(Class<?> owner, String name, MethodType type)
                throws NoSuchMethodException, IllegalAccessException {
            return MemberHandles.ofMethod(method(owner, name, type, "invokeStatic"), type, owner);
        }

        public MethodHandle findVirtual(Class<?> owner, String name, MethodType type)
                throws NoSuchMethodException, IllegalAccessException {
            Member method = method(owner, name, type, owner.isInterface() ? "invokeInterface" : "invokeVirtual");
            return MemberHandles.ofMethod(method, type, receiverFor(method, owner));
        }

        public MethodHandle bind(Object receiver, String name, MethodType type)
                throws NoSuchMethodException, IllegalAccessException {
            Class<?> owner = receiver.getClass();
            MethodHandle handle = MemberHandles.ofMethod(method(owner, name, type, "invokeSpecial"), type, owner);
            return handle.bindTo(receiver).withVarargs(handle.isVarargsCollector());
        }

        public MethodHandle findSpecial(Class<?> owner, String name, MethodType type, Class<?> caller)
                throws NoSuchMethodException, IllegalAccessException {
            checkSpecialCaller(owner, caller);
            Member method = method(owner, name, type, "invokeSpecial");
            // As for super.m(), the search starts at the caller's own superclass.
            if (owner != caller && !owner.isInterface() && !Modifier.isPrivate(method.modifiers)) {
                method = MemberHandles.findMethod(caller.superclass, name, type, "invokeSpecial");
            }
            return MemberHandles.ofSpecial(method, type, caller);
        }

        public MethodHandle findConstructor(Class<?> owner, MethodType type)
                throws NoSuchMethodException, IllegalAccessException {
            return MemberHandles.ofConstructor(method(owner, "<init>", type, "newInvokeSpecial"), type);
        }

        public MethodHandle findGetter(Class<?> owner, String name, Class<?> type)
                throws NoSuchFieldException, IllegalAccessException {
            return MemberHandles.ofGetter(field(owner, name, type, "getField"), type, owner);
        }

        public MethodHandle findStaticGetter(Class<?> owner, String name, Class<?> type)
                throws NoSuchFieldException, IllegalAccessException {
            return MemberHandles.ofGetter(field(owner, name, type, "getStatic"), type, owner);
        }

        public MethodHandle findSetter(Class<?> owner, String name, Class<?> type)
                throws NoSuchFieldException, IllegalAccessException {
            return setter(field(owner, name, type, "putField"), type, owner, false);
        }

        public MethodHandle findStaticSetter(Class<?> owner, String name, Class<?> type)
                throws NoSuchFieldException, IllegalAccessException {
            return setter(field(owner, name, type, "putStatic"), type, owner, false);
        }

        public MethodHandle unreflect(Method method) throws IllegalAccessException {
            return MemberHandles.ofMethod(memberOf(method), typeOf(method), method.getDeclaringClass());
        }

        public MethodHandle unreflectSpecial(Method method, Class<?> caller) throws IllegalAccessException {
            checkSpecialCaller(method.getDeclaringClass(), caller);
            return MemberHandles.ofSpecial(method.member, typeOf(method), caller);
        }

        public MethodHandle unreflectConstructor(Constructor<?> constructor) throws IllegalAccessException {
            MethodType type = MethodType.of(void.class, constructor.getParameterTypes());
            return MemberHandles.ofConstructor(memberOf(constructor), type);
        }

        public MethodHandle unreflectGetter(Field field) throws IllegalAccessException {
            return MemberHandles.ofGetter(memberOf(field), field.getType(), field.getDeclaringClass());
        }

        @SuppressWarnings("deprecation")
        public MethodHandle unreflectSetter(Field field) throws IllegalAccessException {
            return setter(memberOf(field), field.getType(), field.getDeclaringClass(), field.isAccessible());
        }

        public VarHandle findVarHandle(Class<?> receiver, String name, Class<?> type)
                throws NoSuchFieldException, IllegalAccessException {
            return new FieldHandle(MemberHandles.findField(receiver, name, type, "getField"), type, receiver);
        }

        public VarHandle findStaticVarHandle(Class<?> owner, String name, Class<?> type)
                throws NoSuchFieldException, IllegalAccessException {
            return staticHandle(MemberHandles.findField(owner, name, type, "getStatic"), type);
        }

        public VarHandle unreflectVarHandle(Field field) throws IllegalAccessException {
            Member member = field.member;
            if (MemberHandles.isStatic(member)) return staticHandle(member, field.getType());
            return new FieldHandle(member, field.getType(), member.owner);
        }

        @Override
        public String toString() {
            if (allows(ORIGINAL)) return home.getName();
            if (allows(UNCONDITIONAL)) return home.getName() + "/publicLookup";
            return home.getName() + (allows(PRIVATE) ? "/allaccess" : allows(PACKAGE) ? "/package" : "/module");
        }

        private static VarHandle staticHandle(Member field, Class<?> type) {
            Linked.initialize(field.owner);
            return new FieldHandle(field, type);
        }

        private static MethodType typeOf(Method method) {
            return MethodType.of(method.getReturnType(), method.getParameterTypes());
        }

        private static MethodHandle setter(Member field, Class<?> type, Class<?> owner, boolean isAccessible)
                throws IllegalAccessException {
            boolean isStatic = MemberHandles.isStatic(field);
            if (Modifier.isFinal(field.modifiers) && (!isAccessible || isStatic || field.owner.isRecord())) {
                String name = MemberHandles.describeField(owner, field.name, type, isStatic ? "putStatic" : "putField");
                throw new IllegalAccessException("final field has no write access: " + name);
            }
            return MemberHandles.ofSetter(field, type, owner);
        }

        private Member method(Class<?> owner, String name, MethodType type, String kind)
                throws NoSuchMethodException, IllegalAccessException {
            return checked(MemberHandles.findMethod(owner, name, type, kind), owner);
        }

        private Member field(Class<?> owner, String name, Class<?> type, String kind)
                throws NoSuchFieldException, IllegalAccessException {
            return checked(MemberHandles.findField(owner, name, type, kind), owner);
        }

        @SuppressWarnings("deprecation")
        private Member memberOf(AccessibleObject object) throws IllegalAccessException {
            return object.isAccessible() ? object.member : checked(object.member, object.member.owner);
        }

        /** {@code named} is the class in which the member was looked for. */
        private Member checked(Member member, Class<?> named) throws IllegalAccessException {
            // A protected class is public in its class file.
            boolean isClassPublic = (named.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
            if (modes == TRUSTED || (isClassPublic || allows(PACKAGE) && isInPackage(named)) && canUse(member)) {
                return member;
            }
            throw new IllegalAccessException("no access to " + named.getName() + "." + member.name + " from " + this);
        }

        private boolean canUse(Member member) {
            if (Modifier.isPublic(member.modifiers)) return true;
            if (Modifier.isPrivate(member.modifiers)) return allows(PRIVATE) && home.isNestmateOf(member.owner);
            if (allows(PACKAGE) && isInPackage(member.owner)) return true;
            return Modifier.isProtected(member.modifiers) && allows(PROTECTED) && member.owner.isAssignableFrom(home);
        }

        /** A protected method of another package can be called only on objects of the caller's own class. */
        private Class<?> receiverFor(Member method, Class<?> named) {
            boolean isForeign = Modifier.isProtected(method.modifiers) && !isInPackage(method.owner);
            return isForeign && modes != TRUSTED && named.isAssignableFrom(home) ? home : named;
        }

        private void checkSpecialCaller(Class<?> owner, Class<?> caller) throws IllegalAccessException {
            boolean isOwn = caller == home || modes == TRUSTED || owner.isInterface();
            if (allows(PRIVATE) && isOwn && owner.isAssignableFrom(caller)) return;
            throw new IllegalAccessException("no private access for invokespecial: " + caller + ", from " + this);
        }

        private boolean allows(int mode) {
            return (modes & mode) != 0;
        }

        private boolean isInPackage(Class<?> type) {
            return type.getPackageName().equals(home.getPackageName());
        }
    }
}
