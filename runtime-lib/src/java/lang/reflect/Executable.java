package java.lang.reflect;

import isaforge.memory.Kinds;
import isaforge.reflect.Generics;
import isaforge.reflect.Members;
import isaforge.runtime.Linked;
import java.lang.annotation.Annotation;
import sun.reflect.generics.repository.ConstructorRepository;

public abstract class Executable extends AccessibleObject implements Member, GenericDeclaration {
    Executable(isaforge.runtime.Member member) {
        super(member);
    }

    @Override
    public abstract Class<?> getDeclaringClass();

    @Override
    public abstract String getName();

    @Override
    public abstract TypeVariable<?>[] getTypeParameters();

    /** Only for one that has a generic signature. */
    abstract ConstructorRepository generics();

    public abstract String toGenericString();

    public int getParameterCount() {
        return member.parameterTypes.length;
    }

    public Class<?>[] getParameterTypes() {
        for (Class<?> type : member.parameterTypes) linked(type);
        return member.parameterTypes.clone();
    }

    public Class<?>[] getExceptionTypes() {
        return member.exceptionTypes.clone();
    }

    public Type[] getGenericParameterTypes() {
        return member.signature == null ? getParameterTypes() : generics().getParameterTypes();
    }

    public Type[] getGenericExceptionTypes() {
        boolean isGeneric = member.signature != null && member.signature.indexOf('^') >= 0;
        return isGeneric ? generics().getExceptionTypes() : getExceptionTypes();
    }

    public Parameter[] getParameters() {
        Parameter[] parameters = new Parameter[getParameterCount()];
        for (int i = 0; i < parameters.length; i++) parameters[i] = new Parameter("arg" + i, 0, this, i);
        return parameters;
    }

    // These two are for Parameter.
    boolean hasRealParameterData() {
        return false;
    }

    Type[] getAllGenericParameterTypes() {
        Type[] types = getGenericParameterTypes();
        return types.length == getParameterCount() ? types : getParameterTypes();
    }

    public Annotation[][] getParameterAnnotations() {
        if (member.hasParameterAnnotations) {
            throw new UnsupportedOperationException("the annotations of parameters are not supported: " + this);
        }
        return new Annotation[getParameterCount()][0];
    }

    public boolean isVarArgs() {
        return (member.modifiers & Modifier.VARARGS) != 0;
    }

    final Object call(Object receiver, Object[] given) throws InvocationTargetException {
        Members.requireCode(member);
        Class<?>[] types = member.parameterTypes;
        if ((given == null ? 0 : given.length) != types.length) {
            throw new IllegalArgumentException("wrong number of arguments");
        }
        Object[] arguments = new Object[types.length];
        for (int i = 0; i < types.length; i++) arguments[i] = convert(given[i], linked(types[i]));
        try {
            return Linked.invoke(member.slot, receiver, arguments);
        } catch (Throwable thrown) {
            throw new InvocationTargetException(thrown);
        }
    }

    private static Object convert(Object value, Class<?> type) {
        if (value == null && type.isPrimitive()) throw new IllegalArgumentException();
        if (value == null || type.isInstance(value)) return value;
        Object widened = type.isPrimitive() ? Kinds.widen(value, type) : null;
        if (widened == null) throw new IllegalArgumentException("argument type mismatch");
        return widened;
    }

    final String describe(String modifiers, String name) {
        return describe(modifiers + name, names(getParameterTypes()), getExceptionTypes());
    }

    final String describeGeneric(String modifiers, String name) {
        String variables = Generics.describe(getTypeParameters());
        String parameters = names(getGenericParameterTypes());
        if (isVarArgs()) parameters = parameters.substring(0, parameters.length() - "[]".length()) + "...";
        String head = modifiers + (variables.isEmpty() ? "" : variables + " ") + name;
        return describe(head, parameters, getGenericExceptionTypes());
    }

    private static String describe(String head, String parameters, Type[] exceptions) {
        return head + "(" + parameters + ")" + (exceptions.length == 0 ? "" : " throws " + names(exceptions));
    }

    private static String names(Type[] types) {
        return Generics.join(types, ",");
    }
}
