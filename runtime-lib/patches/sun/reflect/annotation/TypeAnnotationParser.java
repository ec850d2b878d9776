package sun.reflect.annotation;

import isaforge.reflect.AnnotatedTypes;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.LinkedHashMap;
import java.util.Map;
import jdk.internal.reflect.ConstantPool;

/** The linker has read the attributes, and has left out what is not retained at run time. */
public final class TypeAnnotationParser {
    static TypeAnnotation[] parseAllTypeAnnotations(AnnotatedElement declaration) {
        return AnnotatedTypes.on(declaration);
    }

    private static TypeAnnotation[] parseTypeAnnotations(
            byte[] bytes, ConstantPool pool, AnnotatedElement declaration, Class<?> owner) {
        return AnnotatedTypes.on(declaration);
    }

    static Map<Class<? extends Annotation>, Annotation> mapTypeAnnotations(TypeAnnotation[] annotations) {
        Map<Class<? extends Annotation>, Annotation> byType = new LinkedHashMap<>();
        for (TypeAnnotation each : annotations) byType.put(each.getAnnotation().annotationType(), each.getAnnotation());
        return byType;
    }
}
