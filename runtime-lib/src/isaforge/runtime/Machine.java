package isaforge.runtime;

/** Operations of the processor that Java cannot express. The code generator turns each call into instructions. */
public final class Machine {
    private Machine() {}

    /** Reads the word at a physical address or a device register. */
    public static native int read(int address);

    public static native void write(int address, int value);

    /** Reads a word of the frame stack, counted from the caller's frame pointer. */
    public static native int readSlot(int slot);

    /** An object's handle, which never changes; 0 for null. */
    public static native int handleOf(Object object);

    public static native int classIndexOf(Object object);

    public static native boolean isSubtype(int childIndex, int parentIndex);

    /** An array's length, or the words in an instance. */
    public static native int sizeOf(Object object);

    /** Set in the class index given to {@link #allocate} for an array of longs or doubles. */
    public static final int WIDE_ARRAY = 0x80000000;

    /** A zeroed array of this length, or instance of this many words. */
    public static native Object allocate(int classIndex, int size);

    /** Copies between objects or arrays, which may overlap. A long or double takes two words, all else one. */
    public static native void copyWords(Object source, int sourceOffset, Object target, int targetOffset, int count);

    /** An array store with its null and bounds checks, but no check of the element's class. */
    public static native void storeReference(Object[] array, int index, Object element);

    /** The object that holds all static fields. */
    public static native Object statics();

    // Fields by their offset in words.
    public static native int getWord(Object object, int offset);

    public static native long getLong(Object object, int offset);

    public static native Object getReference(Object object, int offset);

    public static native void putWord(Object object, int offset, int value);

    public static native void putLong(Object object, int offset, long value);

    public static native void putReference(Object object, int offset, Object value);

    // Operations of the thread scheduler, by the codes in Scheduler.
    public static native int schedule(int operation, Object object, long number);

    public static native Object scheduleForObject(int operation, Object object, long number);

    public static native void block(int operation, Object object, long number);

    public static native int floatBits(float value);

    public static native float floatFromBits(int bits);

    public static native long doubleBits(double value);

    public static native double doubleFromBits(long bits);
}
