package java.lang;

import java.io.Serializable;
import java.util.Objects;

public final class StackTraceElement implements Serializable {
    private static final int NATIVE_LINE = -2;

    private final String loader;
    private final String module;
    private final String version;
    private final String className;
    private final String method;
    private final String file;
    private final int line;

    public StackTraceElement(String className, String method, String file, int line) {
        this(null, null, null, className, method, file, line);
    }

    public StackTraceElement(
            String loader, String module, String version, String className, String method, String file, int line) {
        if (className == null) throw new NullPointerException("Declaring class is null");
        if (method == null) throw new NullPointerException("Method name is null");
        this.loader = loader;
        this.module = module;
        this.version = version;
        this.className = className;
        this.method = method;
        this.file = file;
        this.line = line;
    }

    public String getClassLoaderName() {
        return loader;
    }

    public String getModuleName() {
        return module;
    }

    public String getModuleVersion() {
        return version;
    }

    public String getClassName() {
        return className;
    }

    public String getMethodName() {
        return method;
    }

    public String getFileName() {
        return file;
    }

    public int getLineNumber() {
        return line;
    }

    public boolean isNativeMethod() {
        return line == NATIVE_LINE;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        if (isGiven(loader)) text.append(loader).append('/');
        if (isGiven(module)) {
            text.append(module);
            if (isGiven(version)) text.append('@').append(version);
        }
        if (text.length() > 0) text.append('/');
        text.append(className).append('.').append(method).append('(');
        if (isNativeMethod()) text.append("Native Method");
        else if (file == null) text.append("Unknown Source");
        else if (line < 0) text.append(file);
        else text.append(file).append(':').append(line);
        return text.append(')').toString();
    }

    private static boolean isGiven(String part) {
        return part != null && !part.isEmpty();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof StackTraceElement that
                && line == that.line
                && className.equals(that.className)
                && method.equals(that.method)
                && Objects.equals(file, that.file)
                && Objects.equals(loader, that.loader)
                && Objects.equals(module, that.module)
                && Objects.equals(version, that.version);
    }

    @Override
    public int hashCode() {
        return (className.hashCode() * 31 + method.hashCode()) * 31 + line;
    }
}
