package isaforge.reflect;

import isaforge.runtime.Member;
import isaforge.runtime.Missed;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Searches and lists the members that the linker has described. A list is whole, or it is refused. */
public final class Members {
    private Members() {}

    // The bits of Class.wholeLists. The bit after each is that of its public members alone.
    public static final int FIELDS = 1;
    public static final int METHODS = 4;
    public static final int CONSTRUCTORS = 16;

    public static List<Member> declared(Class<?> type, int kind, boolean publicOnly) {
        if (!isWhole(type, kind, publicOnly)) throw notKept(type, kind, publicOnly);
        return known(type, kind, publicOnly, null);
    }

    /** The public fields or methods, with those that are inherited. */
    public static List<Member> visible(Class<?> type, int kind) {
        if (!isWholeWithInherited(type, kind)) throw notKept(type, kind, true);
        return visible(type, kind, null);
    }

    private static boolean isWhole(Class<?> type, int kind, boolean publicOnly) {
        return (type.wholeLists & (publicOnly ? kind << 1 : kind)) != 0;
    }

    private static boolean isWholeWithInherited(Class<?> type, int kind) {
        for (Class<?> parent : type.getInterfaces()) {
            if (!isWholeWithInherited(parent, kind)) return false;
        }
        return isWhole(type, kind, true) && (type.superclass == null || isWholeWithInherited(type.superclass, kind));
    }

    public static Member field(Class<?> type, String name, boolean inherited) throws NoSuchFieldException {
        Objects.requireNonNull(name);
        List<Member> found = inherited ? visible(type, FIELDS, name) : known(type, FIELDS, false, name);
        if (!found.isEmpty()) return found.get(0);
        Missed.field(type, name, inherited ? Missed.PUBLIC : Missed.DECLARED);
        throw new NoSuchFieldException(name);
    }

    public static Member method(Class<?> type, String name, Class<?>[] parameters, boolean inherited)
            throws NoSuchMethodException {
        Objects.requireNonNull(name);
        List<Member> found = inherited ? visible(type, METHODS, name) : known(type, METHODS, false, name);
        return choose(found, type, name, parameters, inherited);
    }

    public static Member constructor(Class<?> type, Class<?>[] parameters, boolean publicOnly)
            throws NoSuchMethodException {
        return choose(known(type, CONSTRUCTORS, publicOnly, null), type, "<init>", parameters, publicOnly);
    }

    /** True if the class declares or inherits this public method, and no other overrides it. */
    public static boolean hasVisible(Class<?> type, Member method) {
        return visible(type, METHODS, method.name).contains(method);
    }

    public static Member accessorOf(Member field) {
        for (Member method : known(field.owner, METHODS, true, field.name)) {
            if (method.descriptor.equals("()" + field.descriptor)) return method;
        }
        throw notKept(field.owner, METHODS, false);
    }

    /** Throws unless the method or constructor can be called. */
    public static void requireCode(Member method) {
        if (method.slot >= 0) return;
        Class<?> type = method.owner;
        String part = kindOf(method) == CONSTRUCTORS ? ":constructors" : "#" + method.name;
        String rule = type.isApplication ? type.name : type.name + part;
        Missed.keep(rule);
        throw new UnsupportedOperationException(
                "the image has no code for " + type.name + "." + method.name + "; transpile with --keep " + rule);
    }

    public static <T> T[] wrap(List<Member> members, IntFunction<T[]> newArray, Function<Member, T> wrapper) {
        T[] wrapped = newArray.apply(members.size());
        for (int i = 0; i < wrapped.length; i++) wrapped[i] = wrapper.apply(members.get(i));
        return wrapped;
    }

    private static RuntimeException notKept(Class<?> type, int kind, boolean publicOnly) {
        String what = kind == FIELDS ? "fields" : kind == METHODS ? "methods" : "constructors";
        // Keeping a whole class brings too much if it is the JDK's, and too little if only inherited members lack.
        boolean wantsClass = type.isApplication && !isWhole(type, kind, publicOnly);
        String rule = wantsClass ? type.name : type.name + ":" + (publicOnly ? "public" : what);
        Missed.keep(rule);
        return new UnsupportedOperationException(
                "the image does not have all " + what + " of " + type.name + "; transpile with --keep " + rule);
    }

    public static int kindOf(Member member) {
        return member.descriptor.charAt(0) != '(' ? FIELDS : member.name.equals("<init>") ? CONSTRUCTORS : METHODS;
    }

    /** A null name stands for any. */
    private static List<Member> known(Class<?> type, int kind, boolean publicOnly, String name) {
        List<Member> found = new ArrayList<>();
        if (type.members == null) return found;
        for (Member member : type.members) {
            if (kindOf(member) != kind || publicOnly && !Modifier.isPublic(member.modifiers)) continue;
            if (name == null || name.equals(member.name)) found.add(member);
        }
        return found;
    }

    private static List<Member> visible(Class<?> type, int kind, String name) {
        List<Member> found = known(type, kind, true, name);
        List<Class<?>> parents = new ArrayList<>();
        for (Class<?> parent : type.getInterfaces()) parents.add(parent);
        if (type.superclass != null) parents.add(kind == FIELDS ? parents.size() : 0, type.superclass);
        for (Class<?> parent : parents) {
            for (Member member : visible(parent, kind, name)) {
                if (kind == METHODS) inherit(found, member);
                else if (!found.contains(member)) found.add(member);
            }
        }
        return found;
    }

    private static void inherit(List<Member> found, Member method) {
        if (method.owner.isInterface() && Modifier.isStatic(method.modifiers)) return;
        for (int i = found.size() - 1; i >= 0; i--) {
            Member other = found.get(i);
            if (!other.name.equals(method.name) || !other.descriptor.equals(method.descriptor)) continue;
            if (prevails(other.owner, method.owner)) return;
            if (prevails(method.owner, other.owner)) found.remove(i);
        }
        found.add(method);
    }

    private static boolean prevails(Class<?> one, Class<?> other) {
        return one.isInterface() == other.isInterface() ? other.isAssignableFrom(one) : other.isInterface();
    }

    /** Of those with these parameters, the one with the most specific result. */
    private static Member choose(
            List<Member> candidates, Class<?> type, String name, Class<?>[] given, boolean publicOnly)
            throws NoSuchMethodException {
        Class<?>[] parameters = given == null ? new Class<?>[0] : given;
        Member best = null;
        for (Member candidate : candidates) {
            if (!takes(candidate, parameters)) continue;
            if (best == null || best.type != candidate.type && best.type.isAssignableFrom(candidate.type)) {
                best = candidate;
            }
        }
        if (best != null) return best;
        String signature = signature(type, name, parameters);
        Missed.method(signature, publicOnly ? Missed.PUBLIC : Missed.DECLARED);
        throw new NoSuchMethodException(signature);
    }

    /** As NoSuchMethodException names a method or constructor. */
    public static String signature(Class<?> type, String name, Class<?>[] parameters) {
        StringBuilder text = new StringBuilder(type.name).append('.').append(name).append('(');
        for (int i = 0; i < parameters.length; i++) {
            text.append(i == 0 ? "" : ",").append(parameters[i] == null ? "null" : parameters[i].name);
        }
        return text.append(')').toString();
    }

    private static boolean takes(Member method, Class<?>[] parameters) {
        if (method.parameterTypes.length != parameters.length) return false;
        for (int i = 0; i < parameters.length; i++) {
            if (method.parameterTypes[i] != parameters[i]) return false;
        }
        return true;
    }
}
