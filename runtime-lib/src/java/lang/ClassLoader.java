package java.lang;

import isaforge.reflect.Classes;
import isaforge.reflect.Resources;
import java.io.InputStream;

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

    public Class<?> loadClass(String name) throws ClassNotFoundException {
        Class<?> type = Classes.find(name);
        if (type == null) throw new ClassNotFoundException(name);
        return type;
    }

    public InputStream getResourceAsStream(String name) {
        return Resources.open(name);
    }

    public static InputStream getSystemResourceAsStream(String name) {
        return Resources.open(name);
    }
}
