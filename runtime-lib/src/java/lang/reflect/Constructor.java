package java.lang.reflect;

import isaforge.reflect.AnnotatedTypes;
import isaforge.reflect.Generics;
import isaforge.runtime.Linked;
import sun.reflect.annotation.TypeAnnotation.TypeAnnotationTarget;
import sun.reflect.generics.repository.ConstructorRepository;

public final class Constructor<T> extends Executable {
    public Constructor(isaforge.runtime.Member member) {
        super(member);
    }

    @Override
    @SuppressWarnings("unchecked")
    public Class<T> getDeclaringClass() {
        return (Class<T>) member.owner;
    }

    @Override
    public String getName() {
        return member.owner.getName();
    }

    @Override
    @SuppressWarnings("unchecked")
    public TypeVariable<Constructor<T>>[] getTypeParameters() {
        TypeVariable<?>[] variables = member.signature == null ? Generics.none() : generics().getTypeParameters();
        return (TypeVariable<Constructor<T>>[]) variables;
    }

    @Override
    ConstructorRepository generics() {
        return Generics.ofConstructor(this, member);
    }

    @Override
    public AnnotatedType getAnnotatedReturnType() {
        return AnnotatedTypes.of(this, member.owner, TypeAnnotationTarget.METHOD_RETURN);
    }

    @Override
    Class<?> receiverClass() {
        return Modifier.isStatic(member.owner.getModifiers()) ? null : member.owner.getDeclaringClass();
    }

    @SuppressWarnings("unchecked")
    public T newInstance(Object... arguments)
            throws InstantiationException, IllegalAccessException, InvocationTargetException {
        int modifiers = member.owner.getModifiers();
        if ((modifiers & Modifier.ENUM) != 0) {
            throw new IllegalArgumentException("Cannot reflectively create enum objects");
        }
        if (Modifier.isAbstract(modifiers)) throw new InstantiationException();
        Linked.initialize(member.owner);
        return (T) call(null, arguments);
    }

    @Override
    public String toString() {
        return describe(modifiers(), getName());
    }

    @Override
    public String toGenericString() {
        return describeGeneric(modifiers(), getName());
    }

    private String modifiers() {
        return prefix(member.modifiers & Modifier.constructorModifiers());
    }
}
