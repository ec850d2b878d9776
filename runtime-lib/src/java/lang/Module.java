package java.lang;

import isaforge.reflect.Resources;
import java.io.IOException;
import java.io.InputStream;

/** The platform's classes are all in java.base and the others in the unnamed module. Nothing is encapsulated. */
public final class Module {
    static final Module BASE = new Module("java.base");
    static final Module UNNAMED = new Module(null);

    private final String name;

    private Module(String name) {
        this.name = name;
    }

    public boolean isNamed() {
        return name != null;
    }

    public String getName() {
        return name;
    }

    public ClassLoader getClassLoader() {
        return isNamed() ? null : ClassLoader.getSystemClassLoader();
    }

    public ModuleLayer getLayer() {
        return null;
    }

    public java.lang.module.ModuleDescriptor getDescriptor() {
        return null;
    }

    public boolean canRead(Module other) {
        return true;
    }

    public boolean canUse(Class<?> service) {
        return true;
    }

    public boolean isExported(String packageName) {
        return true;
    }

    public boolean isExported(String packageName, Module other) {
        return true;
    }

    public boolean isOpen(String packageName) {
        return true;
    }

    public boolean isOpen(String packageName, Module other) {
        return true;
    }

    public Module addReads(Module other) {
        return this;
    }

    public Module addUses(Class<?> service) {
        return this;
    }

    public Module addExports(String packageName, Module other) {
        return this;
    }

    public Module addOpens(String packageName, Module other) {
        return this;
    }

    public InputStream getResourceAsStream(String path) throws IOException {
        return Resources.open(path.startsWith("/") ? path.substring(1) : path);
    }

    @Override
    public String toString() {
        return isNamed() ? "module " + name : "unnamed module @" + Integer.toHexString(hashCode());
    }
}
