package isaforge.runtime;

/** A file from a jar or folder, which the linker has put in the image. */
public final class Resource {
    public String name;
    public int size;
    /** Four bytes to a word, the first in the low bits. */
    public int[] words;

    private Resource() {}
}
