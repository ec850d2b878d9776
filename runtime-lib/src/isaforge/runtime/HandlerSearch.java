package isaforge.runtime;

/** Finds where an exception goes, in the image's tables. It runs while one is in flight, so it must not throw. */
public final class HandlerSearch {
    private HandlerSearch() {}

    // Addresses of words in the image's header.
    private static final int META_TABLE_ADDRESS = 60;
    private static final int META_TABLE_SIZE = 64;
    private static final int EXCEPTION_TABLE_ADDRESS = 68;

    private static final int META_BYTES = 8;
    private static final int ENTRY_BYTES = 16;
    static final int INSTRUCTION_BYTES = 3;

    /** The meta entry last found, or 0. Unwinding a deep recursion asks for the same one again and again. */
    private static int recentMeta;

    /**
     * Searches from a frame outwards. Gives the frame that has a handler in the high word. The low word is the address of
     * the exception table entry, or the negated address of an unwind handler, or 0 if not even the outermost frame has one.
     */
    public static long find(int frame, int returnAddress, int classIndex) {
        int base = Routines.framePointer();
        int handler = 0;
        for (int searched = 0; returnAddress != 0; frame = Machine.readSlot(frame - base)) {
            // A recursion has the same call in frame after frame.
            if (returnAddress != searched) handler = handlerAt(returnAddress - INSTRUCTION_BYTES, classIndex);
            if (handler != 0) break;
            searched = returnAddress;
            returnAddress = Machine.readSlot(frame - base + 1);
        }
        return (long) frame << 32 | handler & 0xffffffffL;
    }

    private static int handlerAt(int address, int classIndex) {
        int meta = metaOf(address);
        int handlers = Machine.read(meta + 4);
        int count = handlers >>> 16;
        int reference = handlers & 0xffff;
        if (count == 0) return reference == 0 ? 0 : -(Machine.read(meta) + reference);

        int entry = Machine.read(EXCEPTION_TABLE_ADDRESS) + reference * ENTRY_BYTES;
        for (int end = entry + count * ENTRY_BYTES; entry < end; entry += ENTRY_BYTES) {
            if (address < Machine.read(entry) || address >= Machine.read(entry + 4)) continue;
            int classAndFrameSize = Machine.read(entry + 12);
            if (classAndFrameSize == 0) return -Machine.read(entry + 8);
            int caught = classAndFrameSize >>> 16;
            if (caught == 0 || Machine.isSubtype(classIndex, caught)) return entry;
        }
        return 0;
    }

    private static int metaOf(int address) {
        int low = Machine.read(META_TABLE_ADDRESS);
        int high = low + Machine.read(META_TABLE_SIZE);
        int recent = recentMeta;
        if (recent != 0 && Machine.read(recent) <= address) {
            int next = recent + META_BYTES;
            if (next == high || address < Machine.read(next)) return recent;
        }
        while (high - low > META_BYTES) {
            int middle = low + ((high - low) >> 1 & -META_BYTES);
            if (Machine.read(middle) <= address) low = middle;
            else high = middle;
        }
        recentMeta = low;
        return low;
    }
}
