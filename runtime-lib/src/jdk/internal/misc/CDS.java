package jdk.internal.misc;

/** There is no archive of shared class data, so every class builds its own caches. */
public final class CDS {
    private CDS() {}

    public static void initializeFromArchive(Class<?> type) {}

    public static long getRandomSeedForDumping() {
        return 0;
    }

    public static boolean isDumpingClassList() {
        return false;
    }

    public static boolean isDumpingArchive() {
        return false;
    }

    public static boolean isDumpingStaticArchive() {
        return false;
    }

    public static boolean isSharingEnabled() {
        return false;
    }

    public static boolean isUsingArchive() {
        return false;
    }
}
