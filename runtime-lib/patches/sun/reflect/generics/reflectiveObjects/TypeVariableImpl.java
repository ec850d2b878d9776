package sun.reflect.generics.reflectiveObjects;

import isaforge.reflect.Annotations;
import java.lang.annotation.Annotation;

/** The originals would link the JDK's own parser of annotations. */
public class TypeVariableImpl {
    public native Annotation[] getAnnotations();

    public <T extends Annotation> T getAnnotation(Class<T> type) {
        return Annotations.among(getAnnotations(), type);
    }

    public <T extends Annotation> T[] getAnnotationsByType(Class<T> type) {
        return Annotations.byType(getAnnotations(), type);
    }
}
