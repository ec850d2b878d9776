package isaforge.runtime;

/** A field, method or constructor, as the linker describes it. */
public final class Member {
    public Class<?> owner;
    public String name;
    public String descriptor;
    public int modifiers;
    /** A field's offset in words, in its object or in {@link Machine#statics}; a method's number for {@link Linked#invoke}. */
    public int slot;

    private Member() {}
}
