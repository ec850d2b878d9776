package isaforge.reflect;

import isaforge.runtime.Member;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import sun.reflect.generics.factory.CoreReflectionFactory;
import sun.reflect.generics.factory.GenericsFactory;
import sun.reflect.generics.repository.ClassRepository;
import sun.reflect.generics.repository.ConstructorRepository;
import sun.reflect.generics.repository.FieldRepository;
import sun.reflect.generics.repository.MethodRepository;
import sun.reflect.generics.scope.ClassScope;
import sun.reflect.generics.scope.ConstructorScope;
import sun.reflect.generics.scope.MethodScope;

/** Hands generic signatures to the JDK's parser. Its results are kept, so a type variable is always the same object. */
public final class Generics {
    private Generics() {}

    public static ClassRepository ofClass(Class<?> type) {
        if (type.generics == null) type.generics = ClassRepository.make(type.signature, factoryOf(type));
        return type.generics;
    }

    public static FieldRepository ofField(Member field) {
        if (field.generics == null) field.generics = FieldRepository.make(field.signature, factoryOf(field.owner));
        return (FieldRepository) field.generics;
    }

    public static MethodRepository ofMethod(Method method, Member member) {
        if (member.generics == null) {
            GenericsFactory factory = CoreReflectionFactory.make(method, MethodScope.make(method));
            member.generics = MethodRepository.make(member.signature, factory);
        }
        return (MethodRepository) member.generics;
    }

    public static ConstructorRepository ofConstructor(Constructor<?> constructor, Member member) {
        if (member.generics == null) {
            GenericsFactory factory = CoreReflectionFactory.make(constructor, ConstructorScope.make(constructor));
            member.generics = ConstructorRepository.make(member.signature, factory);
        }
        return (ConstructorRepository) member.generics;
    }

    private static GenericsFactory factoryOf(Class<?> type) {
        return CoreReflectionFactory.make(type, ClassScope.make(type));
    }

    public static TypeVariable<?>[] none() {
        return new TypeVariable<?>[0];
    }

    /** Type parameters as they are declared; empty if there are none. */
    public static String describe(TypeVariable<?>[] variables) {
        StringBuilder text = new StringBuilder();
        for (TypeVariable<?> variable : variables) {
            text.append(text.length() == 0 ? '<' : ',').append(variable.getName());
            Type[] bounds = variable.getBounds();
            if (bounds.length > 1 || bounds[0] != Object.class) text.append(" extends ").append(join(bounds, " & "));
        }
        return variables.length == 0 ? "" : text + ">";
    }

    public static String join(Type[] types, String separator) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < types.length; i++) text.append(i == 0 ? "" : separator).append(types[i].getTypeName());
        return text.toString();
    }
}
