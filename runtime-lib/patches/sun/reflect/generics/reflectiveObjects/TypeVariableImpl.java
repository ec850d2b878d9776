package sun.reflect.generics.reflectiveObjects;

import isaforge.reflect.Annotations;
import java.lang.annotation.Annotation;

/** An image has no type annotations. */
public class TypeVariableImpl {
    public Annotation[] getAnnotations() {
        return new Annotation[0];
    }

    public <T extends Annotation> T[] getAnnotationsByType(Class<T> type) {
        return Annotations.byType(getAnnotations(), type);
    }
}
