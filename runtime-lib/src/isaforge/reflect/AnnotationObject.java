package isaforge.reflect;

import isaforge.runtime.AnnotationValue;
import isaforge.runtime.Linked;
import java.lang.annotation.Annotation;
import java.lang.annotation.IncompleteAnnotationException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;

/** The linker generates a subclass for each annotation type, whose methods call {@link #element}. */
public abstract class AnnotationObject extends Proxy implements Annotation {
    private AnnotationValue data;

    private AnnotationObject() {
        super(null);
    }

    static Annotation of(AnnotationValue data) {
        if (data.object == null) {
            AnnotationObject object = (AnnotationObject) Linked.newAnnotation(data.type);
            object.data = data;
            data.object = object;
        }
        return data.object;
    }

    final Object element(String name) {
        for (AnnotationValue element : data.parts) {
            if (element.name.equals(name)) return ElementValues.of(element);
        }
        throw new IncompleteAnnotationException(annotationType(), name);
    }

    /** Some libraries read elements through the handler, to spare themselves checks of access. */
    @Override
    protected final InvocationHandler invocationHandler() {
        return (self, method, arguments) -> switch (method.getName()) {
            case "equals" -> arguments == null ? element("equals") : equals(arguments[0]);
            case "hashCode" -> hashCode();
            case "toString" -> toString();
            case "annotationType" -> annotationType();
            default -> element(method.getName());
        };
    }

    @Override
    @SuppressWarnings("unchecked")
    public final Class<? extends Annotation> annotationType() {
        return (Class<? extends Annotation>) data.type;
    }

    @Override
    public final boolean equals(Object other) {
        if (other == this) return true;
        if (!data.type.isInstance(other)) return false;
        for (AnnotationValue element : data.parts) {
            if (ElementValues.isFailure(element)) return false;
            if (!ElementValues.areEqual(ElementValues.of(element), elementOf(other, element.name))) return false;
        }
        return true;
    }

    @Override
    public final int hashCode() {
        int sum = 0;
        for (AnnotationValue element : data.parts) sum += 127 * element.name.hashCode() ^ ElementValues.hash(element);
        return sum;
    }

    @Override
    public final String toString() {
        return AnnotationText.append(new StringBuilder(), data).toString();
    }

    /** Null if an annotation of ours fails to give that element. */
    private Object elementOf(Object annotation, String name) {
        if (!(annotation instanceof AnnotationObject ours)) {
            return Linked.annotationElement(data.type, name, annotation);
        }
        for (AnnotationValue element : ours.data.parts) {
            if (element.name.equals(name) && !ElementValues.isFailure(element)) return ElementValues.of(element);
        }
        return null;
    }
}
