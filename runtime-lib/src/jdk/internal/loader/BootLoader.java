package jdk.internal.loader;

import java.util.concurrent.ConcurrentHashMap;

public final class BootLoader {
    private BootLoader() {}

    private static final class Values {
        static final ConcurrentHashMap<?, ?> MAP = new ConcurrentHashMap<>();
    }

    /** All loaders share this one, as they share their classes. */
    public static ConcurrentHashMap<?, ?> getClassLoaderValueMap() {
        return Values.MAP;
    }

    public static Module getUnnamedModule() {
        return ClassLoader.getSystemClassLoader().getUnnamedModule();
    }

    /** Each native method that stays without a body is reported by itself. */
    public static void loadLibrary(String name) {}
}
