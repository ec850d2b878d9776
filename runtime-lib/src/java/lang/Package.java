package java.lang;

import isaforge.reflect.Annotations;
import isaforge.runtime.Linked;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.net.URL;
import java.util.HashMap;
import java.util.Map;

/** Only a name and annotations: a jar's manifest is not read. */
public class Package implements AnnotatedElement {
    private static final Map<String, Package> KNOWN = new HashMap<>();

    private final String name;

    private Package(String name) {
        this.name = name;
    }

    static synchronized Package named(String name) {
        if (!KNOWN.containsKey(name)) KNOWN.put(name, new Package(name));
        return KNOWN.get(name);
    }

    public static Package getPackage(String name) {
        for (Class<?> type : Linked.classes) {
            if (type.getPackageName().equals(name)) return named(name);
        }
        return null;
    }

    public String getName() {
        return name;
    }

    public String getSpecificationTitle() {
        return null;
    }

    public String getSpecificationVersion() {
        return null;
    }

    public String getSpecificationVendor() {
        return null;
    }

    public String getImplementationTitle() {
        return null;
    }

    public String getImplementationVersion() {
        return null;
    }

    public String getImplementationVendor() {
        return null;
    }

    public boolean isSealed() {
        return false;
    }

    public boolean isSealed(URL base) {
        return false;
    }

    @Override
    public <A extends Annotation> A getAnnotation(Class<A> type) {
        return Annotations.among(getAnnotations(), type);
    }

    @Override
    public Annotation[] getAnnotations() {
        for (Class<?> info : Linked.packages) {
            if (info.getPackageName().equals(name)) return info.getDeclaredAnnotations();
        }
        return new Annotation[0];
    }

    @Override
    public Annotation[] getDeclaredAnnotations() {
        return getAnnotations();
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return "package " + name;
    }
}
