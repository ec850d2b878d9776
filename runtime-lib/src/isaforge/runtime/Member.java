package isaforge.runtime;

/** A field, method or constructor, as the linker describes it. */
public final class Member {
    public Class<?> owner;
    public String name;
    public String descriptor;
    public int modifiers;
    /**
     * A field's offset in words, in its object or in {@link Machine#statics}. A method's number for {@link
     * Linked#invoke}, or -1 if the image has only its description.
     */
    public int slot;
    /** A field's type, or a method's result. */
    public Class<?> type;
    public Class<?>[] parameterTypes;
    public Class<?>[] exceptionTypes;
    /** The generic signature, or null. */
    public String signature;
    public AnnotationValue[] annotations;
    /** Those of the record component that a field holds. */
    public AnnotationValue[] componentAnnotations;
    /** A group for each parameter, or empty if none has annotations. */
    public AnnotationValue[] parameterAnnotations;
    /** A group for each type annotation. */
    public AnnotationValue[] typeAnnotations;
    /** For an element of an annotation type; otherwise null. */
    public AnnotationValue defaultValue;
    /** Both are null unless the class file has them. */
    public String[] parameterNames;
    public int[] parameterModifiers;

    /** Belongs to isaforge.reflect.Generics. */
    public Object generics;

    private Member() {}
}
