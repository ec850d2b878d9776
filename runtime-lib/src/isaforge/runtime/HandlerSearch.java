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

    /** The handler's frame size (0 for the unwind handler) in the high word, and its address in the low word. */
    public static long find(int returnAddress, int classIndex) {
        int address = returnAddress - INSTRUCTION_BYTES;
        int meta = metaOf(address);
        int handlers = Machine.read(meta + 4);
        int count = handlers >>> 16;
        int reference = handlers & 0xffff;
        if (count == 0) return Machine.read(meta) + reference;

        int entry = Machine.read(EXCEPTION_TABLE_ADDRESS) + reference * ENTRY_BYTES;
        int unwindEntry = entry + (count - 1) * ENTRY_BYTES;
        for (; entry < unwindEntry; entry += ENTRY_BYTES) {
            if (address < Machine.read(entry) || address >= Machine.read(entry + 4)) continue;
            int caught = Machine.read(entry + 12) >>> 16;
            if (caught == 0 || Machine.isSubtype(classIndex, caught)) break;
        }
        return (long) (Machine.read(entry + 12) & 0xffff) << 32 | Machine.read(entry + 8);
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
