package java.lang.reflect;

import isaforge.memory.Kinds;
import isaforge.reflect.AnnotatedTypes;
import isaforge.reflect.Annotations;
import isaforge.reflect.Generics;
import isaforge.reflect.Members;
import isaforge.runtime.AnnotationValue;
import isaforge.runtime.Linked;
import java.lang.annotation.Annotation;
import sun.reflect.annotation.TypeAnnotation.TypeAnnotationTarget;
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

    public abstract AnnotatedType getAnnotatedReturnType();

    /** The class of the receiver parameter, or null if there can be none. */
    abstract Class<?> receiverClass();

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
        String[] names = member.parameterNames;
        if (names != null && names.length != parameters.length) {
            throw new MalformedParametersException("Wrong number of parameters in MethodParameters attribute");
        }
        for (int i = 0; i < parameters.length; i++) {
            if (names == null) parameters[i] = new Parameter("arg" + i, 0, this, i);
            else parameters[i] = new Parameter(names[i], member.parameterModifiers[i], this, i);
        }
        return parameters;
    }

    // These three are for Parameter. Only newer JDKs call the first.
    Class<?>[] getSharedParameterTypes() {
        return getParameterTypes();
    }

    boolean hasRealParameterData() {
        return member.parameterNames != null;
    }

    /** A generic signature leaves out the parameters that the compiler has added. Only their flags tell which. */
    Type[] getAllGenericParameterTypes() {
        Type[] declared = getGenericParameterTypes();
        if (declared.length == getParameterCount()) return declared;
        if (!hasRealParameterData()) return getParameterTypes();
        Parameter[] parameters = getParameters();
        Type[] all = new Type[parameters.length];
        for (int i = 0, next = 0; i < all.length; i++) {
            boolean isAdded = parameters[i].isSynthetic() || parameters[i].isImplicit();
            all[i] = isAdded ? parameters[i].getType() : declared[next++];
        }
        return all;
    }

    public Annotation[][] getParameterAnnotations() {
        AnnotationValue[] groups = member.parameterAnnotations;
        if (groups.length == 0) return new Annotation[getParameterCount()][0];
        Annotation[][] annotations = new Annotation[groups.length][];
        for (int i = 0; i < groups.length; i++) annotations[i] = Annotations.objects(groups[i].parts);
        return annotations;
    }

    public AnnotatedType getAnnotatedReceiverType() {
        Class<?> type = receiverClass();
        if (type == null) return null;
        return AnnotatedTypes.of(this, AnnotatedTypes.typeOfThis(type), TypeAnnotationTarget.METHOD_RECEIVER);
    }

    public AnnotatedType[] getAnnotatedParameterTypes() {
        return AnnotatedTypes.of(this, getAllGenericParameterTypes(), TypeAnnotationTarget.METHOD_FORMAL_PARAMETER);
    }

    public AnnotatedType[] getAnnotatedExceptionTypes() {
        return AnnotatedTypes.of(this, getGenericExceptionTypes(), TypeAnnotationTarget.THROWS);
    }

    public boolean isVarArgs() {
        return (member.modifiers & Modifier.VARARGS) != 0;
    }

    final Object call(Object receiver, Object[] given) throws InvocationTargetException {
        Object[] arguments = checkArguments(given);
        try {
            return Linked.invoke(member.slot, receiver, arguments);
        } catch (Throwable thrown) {
            throw new InvocationTargetException(thrown);
        }
    }

    /** Gives the arguments as the linker's code takes them. */
    final Object[] checkArguments(Object[] given) {
        Members.requireCode(member);
        Class<?>[] types = member.parameterTypes;
        if ((given == null ? 0 : given.length) != types.length) {
            throw new IllegalArgumentException("wrong number of arguments");
        }
        Object[] arguments = new Object[types.length];
        for (int i = 0; i < types.length; i++) arguments[i] = convert(given[i], linked(types[i]));
        return arguments;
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
