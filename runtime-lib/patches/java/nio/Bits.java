package java.nio;

import jdk.internal.misc.Unsafe;

/** Direct buffers live in the heap, whose size is their only limit. */
class Bits {
    private static Unsafe UNSAFE = Unsafe.getUnsafe();
    private static int PAGE_SIZE = UNSAFE.pageSize();
    private static boolean UNALIGNED = true;

    static void reserveMemory(long size, long capacity) {}

    static void unreserveMemory(long size, long capacity) {}
}
