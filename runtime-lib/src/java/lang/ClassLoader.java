package java.lang;

import isaforge.reflect.Classes;
import isaforge.reflect.Resources;
import isaforge.reflect.UrlHandler;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.security.ProtectionDomain;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;

/** An image is closed: a loader finds the classes and resources that are in it, and can define none. */
public abstract class ClassLoader {
    private final String name;
    private final ClassLoader parent;

    private static final class BuiltIn extends ClassLoader {
        static final ClassLoader PLATFORM = new BuiltIn("platform", null);
        static final ClassLoader APPLICATION = new BuiltIn("app", PLATFORM);

        BuiltIn(String name, ClassLoader parent) {
            super(name, parent);
        }
    }

    protected ClassLoader(String name, ClassLoader parent) {
        this.name = name;
        this.parent = parent;
    }

    protected ClassLoader(ClassLoader parent) {
        this(null, parent);
    }

    protected ClassLoader() {
        this(getSystemClassLoader());
    }

    public static ClassLoader getSystemClassLoader() {
        return BuiltIn.APPLICATION;
    }

    public static ClassLoader getPlatformClassLoader() {
        return BuiltIn.PLATFORM;
    }

    public String getName() {
        return name;
    }

    public final ClassLoader getParent() {
        return parent;
    }

    public final Module getUnnamedModule() {
        return Module.UNNAMED;
    }

    public Class<?> loadClass(String className) throws ClassNotFoundException {
        return loadClass(className, false);
    }

    protected Class<?> loadClass(String className, boolean resolve) throws ClassNotFoundException {
        Class<?> type = Classes.find(className);
        return type != null ? type : findClass(className);
    }

    protected Class<?> findClass(String className) throws ClassNotFoundException {
        throw new ClassNotFoundException(className);
    }

    protected final Class<?> findSystemClass(String className) throws ClassNotFoundException {
        return getSystemClassLoader().loadClass(className);
    }

    protected final Class<?> findLoadedClass(String className) {
        return null;
    }

    protected final void resolveClass(Class<?> type) {}

    protected Object getClassLoadingLock(String className) {
        return this;
    }

    protected static boolean registerAsParallelCapable() {
        return false;
    }

    protected final Class<?> defineClass(String className, byte[] bytes, int from, int count, ProtectionDomain domain) {
        return defineClass(className, bytes, from, count);
    }

    protected final Class<?> defineClass(String className, byte[] bytes, int from, int count) {
        throw new UnsupportedOperationException("cannot define " + className + ": an image cannot gain classes;"
                + " if a library generates them, choose its interpreted mode");
    }

    public final Package getDefinedPackage(String packageName) {
        return Package.getPackage(packageName);
    }

    public URL getResource(String path) {
        URL url = UrlHandler.find(path);
        return url != null ? url : findResource(path);
    }

    public Enumeration<URL> getResources(String path) throws IOException {
        List<URL> urls = UrlHandler.findAll(path);
        urls.addAll(Collections.list(findResources(path)));
        return Collections.enumeration(urls);
    }

    protected URL findResource(String path) {
        return null;
    }

    protected Enumeration<URL> findResources(String path) throws IOException {
        return Collections.emptyEnumeration();
    }

    public InputStream getResourceAsStream(String path) {
        return Resources.open(path);
    }

    public static InputStream getSystemResourceAsStream(String path) {
        return Resources.open(path);
    }
}
