package jdk.internal.misc;

/** The library has no phases of start-up: it is always fully booted. */
public final class VM {
    private VM() {}

    private static final int BOOTED = 4;

    public static int initLevel() {
        return BOOTED;
    }

    public static void awaitInitLevel(int level) throws InterruptedException {}

    public static boolean isBooted() {
        return true;
    }

    public static boolean isModuleSystemInited() {
        return true;
    }

    public static boolean isJavaLangInvokeInited() {
        return true;
    }

    public static boolean isShutdown() {
        return false;
    }

    public static boolean isSystemDomainLoader(ClassLoader loader) {
        return loader == null || loader == ClassLoader.getPlatformClassLoader();
    }

    public static ClassLoader latestUserDefinedLoader() {
        return ClassLoader.getSystemClassLoader();
    }

    public static String getSavedProperty(String key) {
        return System.getProperty(key);
    }

    public static long maxDirectMemory() {
        return Long.MAX_VALUE;
    }

    public static boolean isDirectMemoryPageAligned() {
        return false;
    }

    /** The nanoseconds from a given second of the epoch until now, or -1 if it is more than 2^32 seconds away. */
    public static long getNanoTimeAdjustment(long epochSecond) {
        long millis = System.currentTimeMillis();
        long seconds = millis / 1000 - epochSecond;
        return Math.abs(seconds) >= 1L << 32 ? -1 : seconds * 1_000_000_000 + millis % 1000 * 1_000_000;
    }
}
