package java.lang.reflect;

import isaforge.reflect.AnnotatedTypes;
import isaforge.reflect.ElementValues;
import isaforge.reflect.Generics;
import isaforge.runtime.Linked;
import sun.reflect.annotation.TypeAnnotation.TypeAnnotationTarget;
import sun.reflect.generics.repository.MethodRepository;

public final class Method extends Executable {
    public Method(isaforge.runtime.Member member) {
        super(member);
    }

    @Override
    public Class<?> getDeclaringClass() {
        return member.owner;
    }

    @Override
    public String getName() {
        return member.name;
    }

    public Class<?> getReturnType() {
        return linked(member.type);
    }

    public Type getGenericReturnType() {
        return member.signature == null ? getReturnType() : generics().getReturnType();
    }

    @Override
    @SuppressWarnings("unchecked")
    public TypeVariable<Method>[] getTypeParameters() {
        return (TypeVariable<Method>[]) (member.signature == null ? Generics.none() : generics().getTypeParameters());
    }

    @Override
    MethodRepository generics() {
        return Generics.ofMethod(this, member);
    }

    public boolean isBridge() {
        return (member.modifiers & Modifier.BRIDGE) != 0;
    }

    public boolean isDefault() {
        int kind = member.modifiers & (Modifier.PUBLIC | Modifier.ABSTRACT | Modifier.STATIC);
        return kind == Modifier.PUBLIC && member.owner.isInterface();
    }

    public Object getDefaultValue() {
        return member.defaultValue == null ? null : ElementValues.of(member.defaultValue);
    }

    @Override
    public AnnotatedType getAnnotatedReturnType() {
        return AnnotatedTypes.of(this, getGenericReturnType(), TypeAnnotationTarget.METHOD_RETURN);
    }

    @Override
    Class<?> receiverClass() {
        return Modifier.isStatic(member.modifiers) ? null : member.owner;
    }

    public Object invoke(Object receiver, Object... arguments)
            throws IllegalAccessException, InvocationTargetException {
        if (Modifier.isStatic(member.modifiers)) Linked.initialize(member.owner);
        else if (!member.owner.isAssignableFrom(receiver.getClass())) {
            throw new IllegalArgumentException("object is not an instance of declaring class");
        }
        return call(receiver, arguments);
    }

    @Override
    public String toString() {
        return describe(modifiers(), head(getReturnType()));
    }

    @Override
    public String toGenericString() {
        return describeGeneric(modifiers(), head(getGenericReturnType()));
    }

    private String modifiers() {
        return prefix(member.modifiers & Modifier.methodModifiers()) + (isDefault() ? "default " : "");
    }

    private String head(Type result) {
        return result.getTypeName() + " " + member.owner.getName() + "." + member.name;
    }
}
