package jdk.internal.misc;

/** The JVM would fill these in. The rest stay zero: little-endian, with no cache to write back. */
final class UnsafeConstants {
    static int ADDRESS_SIZE0 = 8;
    static int PAGE_SIZE = 4096;
    static boolean UNALIGNED_ACCESS = true;
}
