package jdk.internal.loader;

public final class ClassLoaders {
    private ClassLoaders() {}

    public static ClassLoader platformClassLoader() {
        return ClassLoader.getPlatformClassLoader();
    }

    public static ClassLoader appClassLoader() {
        return ClassLoader.getSystemClassLoader();
    }
}
