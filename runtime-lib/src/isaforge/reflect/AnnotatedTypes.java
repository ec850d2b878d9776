package isaforge.reflect;

import isaforge.runtime.AnnotationValue;
import java.lang.annotation.Annotation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import sun.reflect.annotation.TypeAnnotation;
import sun.reflect.annotation.TypeAnnotation.LocationInfo;
import sun.reflect.annotation.TypeAnnotation.TypeAnnotationTarget;
import sun.reflect.annotation.TypeAnnotation.TypeAnnotationTargetInfo;
import sun.reflect.annotation.TypeAnnotationParser;
import sun.reflect.generics.reflectiveObjects.ParameterizedTypeImpl;

/** Hands type annotations to the JDK's classes for annotated types. A patch makes their parser call {@link #on}. */
public final class AnnotatedTypes {
    private AnnotatedTypes() {}

    private static final int SUPERCLASS = 0xffff;
    /** In a group's text, the path follows the kind of target and two indices. */
    private static final int PATH = 3;

    public static AnnotatedType of(AnnotatedElement declaration, Type type, TypeAnnotationTarget target) {
        return TypeAnnotationParser.buildAnnotatedType(null, null, declaration, null, type, target);
    }

    public static AnnotatedType[] of(AnnotatedElement declaration, Type[] types, TypeAnnotationTarget target) {
        return TypeAnnotationParser.buildAnnotatedTypes(null, null, declaration, null, types, target);
    }

    /** The type that `this` has in a class: it is applied to its own type parameters, as are the classes around it. */
    public static Type typeOfThis(Class<?> type) {
        Class<?> outer = type.getDeclaringClass();
        Type owner = outer == null || Modifier.isStatic(type.getModifiers()) ? null : typeOfThis(outer);
        Type[] variables = type.getTypeParameters();
        boolean isPlain = variables.length == 0 && (owner == null || owner instanceof Class);
        return isPlain ? type : ParameterizedTypeImpl.make(type, variables, owner);
    }

    public static TypeAnnotation[] on(AnnotatedElement declaration) {
        AnnotationValue[] groups = declaration instanceof Class<?> type
                ? type.typeAnnotations
                : ((AccessibleObject) declaration).typeAnnotations();
        TypeAnnotation[] found = new TypeAnnotation[groups.length];
        for (int i = 0; i < found.length; i++) {
            String place = groups[i].text;
            LocationInfo location = LocationInfo.BASE_LOCATION;
            for (int at = PATH; at < place.length(); at += 2) {
                location = location.pushLocation((byte) place.charAt(at), (short) place.charAt(at + 1));
            }
            Annotation annotation = AnnotationObject.of(groups[i].parts[0]);
            found[i] = new TypeAnnotation(target(place), location, annotation, declaration);
        }
        return found;
    }

    private static TypeAnnotationTargetInfo target(String place) {
        int index = place.charAt(1);
        // The values of target_type, in section 4.7.20 of the JVM specification.
        TypeAnnotationTarget target = switch (place.charAt(0)) {
            case 0x00 -> TypeAnnotationTarget.CLASS_TYPE_PARAMETER;
            case 0x01 -> TypeAnnotationTarget.METHOD_TYPE_PARAMETER;
            case 0x10 ->
                    index == SUPERCLASS ? TypeAnnotationTarget.CLASS_EXTENDS : TypeAnnotationTarget.CLASS_IMPLEMENTS;
            case 0x11 -> TypeAnnotationTarget.CLASS_TYPE_PARAMETER_BOUND;
            case 0x12 -> TypeAnnotationTarget.METHOD_TYPE_PARAMETER_BOUND;
            case 0x13 -> TypeAnnotationTarget.FIELD;
            case 0x14 -> TypeAnnotationTarget.METHOD_RETURN;
            case 0x15 -> TypeAnnotationTarget.METHOD_RECEIVER;
            case 0x16 -> TypeAnnotationTarget.METHOD_FORMAL_PARAMETER;
            default -> TypeAnnotationTarget.THROWS;
        };
        return new TypeAnnotationTargetInfo(target, index, place.charAt(2));
    }
}
