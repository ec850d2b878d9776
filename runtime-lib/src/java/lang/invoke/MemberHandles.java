package java.lang.invoke;

import static java.lang.invoke.MethodType.methodType;

import isaforge.memory.Kinds;
import isaforge.reflect.Members;
import isaforge.runtime.Linked;
import isaforge.runtime.Machine;
import isaforge.runtime.Member;
import isaforge.runtime.Missed;
import java.lang.reflect.Modifier;
import java.util.Objects;

/** Finds the members that the linker has described, and makes method handles for them. */
final class MemberHandles {
    private MemberHandles() {}

    private static final int VARARGS = 0x80;

    static boolean isStatic(Member member) {
        return Modifier.isStatic(member.modifiers);
    }

    /** {@code kind} is the name of the reference kind, for messages. */
    static Member findMethod(Class<?> owner, String name, MethodType type, String kind)
            throws NoSuchMethodException, IllegalAccessException {
        boolean wantsConstructor = kind.equals("newInvokeSpecial");
        String descriptor = type.toMethodDescriptorString();
        Member method = wantsConstructor ? declared(owner, name, descriptor) : inherited(owner, name, descriptor);
        if (method == null && owner.isInterface()) method = declared(Object.class, name, descriptor);
        if (name.startsWith("<") != wantsConstructor) throw new NoSuchMethodException("illegal method name: " + name);
        if (method != null && isStatic(method) == kind.equals("invokeStatic")) return method;
        String what = wantsConstructor ? "no such constructor: " : "no such method: ";
        String message = what + owner.getName() + "." + name + type + "/" + kind;
        if (method != null) throw new IllegalAccessException(message);
        int scope = wantsConstructor ? Missed.DECLARED : Missed.INHERITED;
        Missed.method(Members.signature(owner, name, type.parameters), scope);
        throw new NoSuchMethodException(message);
    }

    static Member findField(Class<?> owner, String name, Class<?> type, String kind)
            throws NoSuchFieldException, IllegalAccessException {
        Member field = inherited(owner, Objects.requireNonNull(name), type.descriptorString());
        if (field != null && isStatic(field) == kind.endsWith("Static")) return field;
        String message = "no such field: " + describeField(owner, name, type, kind);
        if (field != null) throw new IllegalAccessException(message);
        Missed.field(owner, name, Missed.INHERITED);
        throw new NoSuchFieldException(message);
    }

    static String describeField(Class<?> owner, String name, Class<?> type, String kind) {
        return owner.getName() + "." + name + "/" + type.getName() + "/" + kind;
    }

    private static Member declared(Class<?> owner, String name, String descriptor) {
        if (owner.members == null) return null;
        for (Member member : owner.members) {
            if (member.name.equals(name) && member.descriptor.equals(descriptor)) return member;
        }
        return null;
    }

    private static Member inherited(Class<?> owner, String name, String descriptor) {
        Member found = declared(owner, name, descriptor);
        if (found == null && owner.superclass != null) found = inherited(owner.superclass, name, descriptor);
        if (found != null && (found.owner == owner || !found.owner.isInterface())) return found;
        for (Class<?> parent : owner.getInterfaces()) {
            Member other = inherited(parent, name, descriptor);
            if (other == null || isStatic(other) && descriptor.startsWith("(")) continue;
            if (found == null || found.owner.isAssignableFrom(other.owner)) found = other;
        }
        return found;
    }

    /** For a static method, or one that is chosen by the class of its receiver. */
    static MethodHandle ofMethod(Member method, MethodType type, Class<?> receiver) {
        boolean isStatic = isStatic(method);
        return handleFor(method, isStatic ? type : type.insertParameterTypes(0, receiver), arguments -> {
            Members.requireCode(method);
            if (isStatic) return Linked.invoke(method.slot, null, arguments);
            return Linked.invoke(method.slot, Objects.requireNonNull(arguments[0]), withoutReceiver(arguments));
        });
    }

    static MethodHandle ofSpecial(Member method, MethodType type, Class<?> receiver) {
        return handleFor(method, type.insertParameterTypes(0, receiver), arguments -> {
            if (Modifier.isAbstract(method.modifiers)) throw new AbstractMethodError();
            Members.requireCode(method);
            return Linked.invokeSpecial(method.slot, Objects.requireNonNull(arguments[0]), withoutReceiver(arguments));
        });
    }

    static MethodHandle ofConstructor(Member constructor, MethodType type) {
        Class<?> owner = constructor.owner;
        return handleFor(constructor, type.changeReturnType(owner), arguments -> {
            if (Modifier.isAbstract(owner.getModifiers()) || owner.isEnum()) {
                throw new InstantiationException(owner.getName());
            }
            Members.requireCode(constructor);
            return Linked.invoke(constructor.slot, null, arguments);
        });
    }

    private static Object[] withoutReceiver(Object[] arguments) {
        return MethodHandle.slice(arguments, 1, arguments.length);
    }

    private static MethodHandle handleFor(Member method, MethodType type, MethodHandle.Body body) {
        return new MethodHandle(type, body).withVarargs((method.modifiers & VARARGS) != 0);
    }

    static MethodHandle ofGetter(Member field, Class<?> type, Class<?> receiver) {
        return new MethodHandle(isStatic(field) ? methodType(type) : methodType(type, receiver), arguments -> {
            Object holder = holderOf(field, arguments);
            return type.isPrimitive() ? Kinds.load(type, holder, field.slot) : Machine.getReference(holder, field.slot);
        });
    }

    static MethodHandle ofSetter(Member field, Class<?> type, Class<?> receiver) {
        MethodType setter = isStatic(field) ? methodType(void.class, type) : methodType(void.class, receiver, type);
        return new MethodHandle(setter, arguments -> {
            Object holder = holderOf(field, arguments);
            Object value = arguments[arguments.length - 1];
            if (type.isPrimitive()) Kinds.store(type, holder, field.slot, value);
            else Machine.putReference(holder, field.slot, value);
            return null;
        });
    }

    private static Object holderOf(Member field, Object[] arguments) {
        if (!isStatic(field)) return Objects.requireNonNull(arguments[0]);
        Linked.initialize(field.owner);
        return Machine.statics();
    }
}
