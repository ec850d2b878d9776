package isaforge.reflect;

import java.lang.annotation.Annotation;
import java.lang.annotation.Inherited;
import java.lang.reflect.Array;
import java.util.Objects;

/** An image knows which annotations are present, but not their values. So only an absent one can be fetched. */
public final class Annotations {
    private Annotations() {}

    public static boolean isAmong(Class<?>[] present, Class<?> type) {
        Objects.requireNonNull(type);
        for (Class<?> each : present) {
            if (each == type) return true;
        }
        return false;
    }

    public static boolean isInherited(Class<?> type) {
        return isAmong(type.annotations, Inherited.class);
    }

    public static <T extends Annotation> T get(Class<T> type, boolean isPresent, Object element) {
        if (isPresent) throw refusal(type, element);
        return null;
    }

    public static Annotation[] getAll(Class<?>[] present, Object element) {
        if (present.length > 0) throw refusal(present[0], element);
        return new Annotation[0];
    }

    @SuppressWarnings("unchecked")
    public static <T extends Annotation> T[] byType(Annotation[] all, Class<T> type) {
        for (Annotation annotation : all) {
            if (annotation.annotationType() != type) continue;
            T[] found = (T[]) Array.newInstance(type, 1);
            found[0] = type.cast(annotation);
            return found;
        }
        return (T[]) Array.newInstance(type, 0);
    }

    public static RuntimeException refusal(Class<?> type, Object element) {
        return new UnsupportedOperationException(
                "annotation objects are not supported: cannot give @" + type.getName() + " of " + element);
    }
}
