package sun.reflect.annotation;

import isaforge.reflect.Annotations;
import java.lang.annotation.Annotation;
import java.util.Map;

public final class AnnotationSupport {
    public static <A extends Annotation> A[] getDirectlyAndIndirectlyPresent(
            Map<Class<? extends Annotation>, Annotation> present, Class<A> type) {
        return Annotations.byType(present.values().toArray(new Annotation[0]), type);
    }
}
