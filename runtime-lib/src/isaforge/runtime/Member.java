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
    public Class<?>[] annotations;
    public boolean hasParameterAnnotations;

    private Member() {}
}
