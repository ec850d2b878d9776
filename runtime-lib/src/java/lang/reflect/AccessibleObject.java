package java.lang.reflect;

import isaforge.reflect.Annotations;
import isaforge.runtime.AnnotationValue;
import java.lang.annotation.Annotation;

/** Access rights are not checked. The flag matters only for setting a final field. */
public class AccessibleObject implements AnnotatedElement {
    public final isaforge.runtime.Member member;
    boolean accessible;

    AccessibleObject(isaforge.runtime.Member member) {
        this.member = member;
    }

    public static void setAccessible(AccessibleObject[] objects, boolean flag) {
        for (AccessibleObject object : objects) object.accessible = flag;
    }

    public void setAccessible(boolean flag) {
        accessible = flag;
    }

    public final boolean trySetAccessible() {
        accessible = true;
        return true;
    }

    public boolean isAccessible() {
        return accessible;
    }

    public final boolean canAccess(Object receiver) {
        return true;
    }

    public int getModifiers() {
        return member.modifiers;
    }

    public boolean isSynthetic() {
        return (member.modifiers & Modifier.SYNTHETIC) != 0;
    }

    AnnotationValue[] annotations() {
        return member.annotations;
    }

    /** Public for isaforge.reflect; programs compile against a JDK. */
    public AnnotationValue[] typeAnnotations() {
        return member.typeAnnotations;
    }

    @Override
    public boolean isAnnotationPresent(Class<? extends Annotation> type) {
        return Annotations.find(annotations(), type) != null;
    }

    @Override
    public <T extends Annotation> T getAnnotation(Class<T> type) {
        return Annotations.objectOrNull(Annotations.find(annotations(), type));
    }

    @Override
    public <T extends Annotation> T getDeclaredAnnotation(Class<T> type) {
        return getAnnotation(type);
    }

    @Override
    public Annotation[] getAnnotations() {
        return getDeclaredAnnotations();
    }

    @Override
    public Annotation[] getDeclaredAnnotations() {
        return Annotations.objects(annotations());
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof AccessibleObject object && object.member == member && other.getClass() == getClass();
    }

    @Override
    public int hashCode() {
        return member.owner.getName().hashCode() ^ (member.name.equals("<init>") ? 0 : member.name.hashCode());
    }

    /** The linker leaves null for a class that it could not find. */
    final Class<?> linked(Class<?> type) {
        if (type != null) return type;
        throw new NoClassDefFoundError("a class of " + member.owner.getName() + "." + member.name + member.descriptor);
    }

    static String prefix(int modifiers) {
        return modifiers == 0 ? "" : Modifier.toString(modifiers) + " ";
    }
}
