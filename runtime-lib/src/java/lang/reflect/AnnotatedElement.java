package java.lang.reflect;

import isaforge.reflect.Annotations;
import java.lang.annotation.Annotation;

public interface AnnotatedElement {
    <T extends Annotation> T getAnnotation(Class<T> type);

    Annotation[] getAnnotations();

    Annotation[] getDeclaredAnnotations();

    default boolean isAnnotationPresent(Class<? extends Annotation> type) {
        return getAnnotation(type) != null;
    }

    default <T extends Annotation> T getDeclaredAnnotation(Class<T> type) {
        return Annotations.among(getDeclaredAnnotations(), type);
    }

    default <T extends Annotation> T[] getAnnotationsByType(Class<T> type) {
        T[] declared = getDeclaredAnnotationsByType(type);
        if (declared.length > 0 || !(this instanceof Class<?> owner) || owner.superclass == null) return declared;
        return Annotations.isInherited(type) ? owner.superclass.getAnnotationsByType(type) : declared;
    }

    default <T extends Annotation> T[] getDeclaredAnnotationsByType(Class<T> type) {
        return Annotations.byType(getDeclaredAnnotations(), type);
    }
}
