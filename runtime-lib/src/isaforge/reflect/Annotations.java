package isaforge.reflect;

import isaforge.runtime.AnnotationValue;
import java.lang.annotation.Annotation;
import java.lang.annotation.Inherited;
import java.lang.annotation.Repeatable;
import java.lang.reflect.Array;
import java.util.Objects;

/** Searches and lists the annotations that the linker has described. */
public final class Annotations {
    private Annotations() {}

    /** Null if there is none of that type. */
    public static AnnotationValue find(AnnotationValue[] present, Class<?> type) {
        Objects.requireNonNull(type);
        for (AnnotationValue annotation : present) {
            if (annotation.type == type) return annotation;
        }
        return null;
    }

    /** Also finds one that the class inherits. */
    public static AnnotationValue findIn(Class<?> owner, Class<?> type) {
        AnnotationValue own = find(owner.annotations, type);
        return own == null && owner.superclass != null && isInherited(type) ? findIn(owner.superclass, type) : own;
    }

    public static boolean isInherited(Class<?> type) {
        return find(type.annotations, Inherited.class) != null;
    }

    @SuppressWarnings("unchecked")
    public static <A extends Annotation> A objectOrNull(AnnotationValue annotation) {
        return annotation == null ? null : (A) AnnotationObject.of(annotation);
    }

    public static Annotation[] objects(AnnotationValue[] present) {
        Annotation[] objects = new Annotation[present.length];
        for (int i = 0; i < objects.length; i++) objects[i] = AnnotationObject.of(present[i]);
        return objects;
    }

    /** The inherited ones come first. One of the class's own takes the place of the one that it overrides. */
    public static AnnotationValue[] withInherited(Class<?> owner) {
        if (owner.superclass == null) return owner.annotations;
        AnnotationValue[] above = withInherited(owner.superclass);
        AnnotationValue[] all = new AnnotationValue[above.length + owner.annotations.length];
        int count = 0;
        for (AnnotationValue annotation : above) {
            if (isInherited(annotation.type)) all[count++] = findIn(owner, annotation.type);
        }
        for (AnnotationValue annotation : owner.annotations) {
            if (!isInherited(annotation.type) || find(above, annotation.type) == null) all[count++] = annotation;
        }
        AnnotationValue[] found = new AnnotationValue[count];
        System.arraycopy(all, 0, found, 0, count);
        return found;
    }

    public static <A extends Annotation> A among(Annotation[] present, Class<A> type) {
        Objects.requireNonNull(type);
        for (Annotation annotation : present) {
            if (annotation.annotationType() == type) return type.cast(annotation);
        }
        return null;
    }

    /** Those of one type, with the ones that its container holds if it is repeatable. */
    @SuppressWarnings("unchecked")
    public static <A extends Annotation> A[] byType(Annotation[] present, Class<A> type) {
        AnnotationValue repeatable = find(type.annotations, Repeatable.class);
        Class<?> container = repeatable == null ? null : repeatable.parts[0].type;
        Object[] found = (Object[]) Array.newInstance(type, 0);
        for (Annotation annotation : present) {
            Class<?> given = annotation.annotationType();
            if (given == type) found = concatenate(type, found, new Object[] {annotation});
            if (given == container) {
                found = concatenate(type, found, (Object[]) ((AnnotationObject) annotation).element("value"));
            }
        }
        return (A[]) found;
    }

    private static Object[] concatenate(Class<?> type, Object[] first, Object[] second) {
        Object[] both = (Object[]) Array.newInstance(type, first.length + second.length);
        System.arraycopy(first, 0, both, 0, first.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }
}
