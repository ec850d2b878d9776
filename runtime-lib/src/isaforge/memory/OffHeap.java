package isaforge.memory;

import java.lang.ref.WeakReference;

/** Memory outside the heap, made of byte arrays. An address is a block's number above an offset of 32 bits. */
public final class OffHeap {
    private OffHeap() {}

    /** Each is an array, or a weak reference to one. Block 0 is never given out, since its address is null. */
    private static Object[] blocks = new Object[8];
    private static int lowestFree = 1;

    /** Gives 0 if there is no room. */
    public static long allocate(long size) {
        if (size > Integer.MAX_VALUE) return 0;
        try {
            return (long) register(new byte[(int) size]) << 32;
        } catch (OutOfMemoryError full) {
            return 0;
        }
    }

    public static long reallocate(long address, long size) {
        byte[] old = blockAt(address, 0);
        long moved = allocate(size);
        if (moved == 0) return 0;
        System.arraycopy(old, 0, blockAt(moved, 0), 0, Math.min(old.length, (int) size));
        free(address);
        return moved;
    }

    public static synchronized void free(long address) {
        if (entryOf(address) == null || (int) address != 0) throw notAllocated(address);
        int number = (int) (address >> 32);
        blocks[number] = null;
        lowestFree = Math.min(lowestFree, number);
    }

    /** From now on the block lasts only as long as the result does. Its number is still to be freed. */
    public static synchronized Object handOver(long address) {
        byte[] block = blockAt(address, 0);
        blocks[(int) (address >> 32)] = new WeakReference<>(block);
        return block;
    }

    private static synchronized int register(byte[] block) {
        while (lowestFree < blocks.length && blocks[lowestFree] != null) lowestFree++;
        if (lowestFree == blocks.length) {
            Object[] larger = new Object[2 * blocks.length];
            System.arraycopy(blocks, 0, larger, 0, blocks.length);
            blocks = larger;
        }
        blocks[lowestFree] = block;
        return lowestFree++;
    }

    /** The block that holds {@code size} bytes from this address on. */
    static byte[] blockAt(long address, long size) {
        Object entry = entryOf(address);
        byte[] block = (byte[]) (entry instanceof WeakReference<?> weak ? weak.get() : entry);
        if (block == null || (address & 0xffffffffL) + size > block.length) throw notAllocated(address);
        return block;
    }

    private static Object entryOf(long address) {
        int number = (int) (address >> 32);
        return number > 0 && number < blocks.length ? blocks[number] : null;
    }

    private static InternalError notAllocated(long address) {
        return new InternalError("no memory is allocated at address 0x" + Long.toHexString(address));
    }

    /** The offset of this address in its block. */
    static long offsetAt(long address) {
        return Memory.BASE + (int) address;
    }
}
