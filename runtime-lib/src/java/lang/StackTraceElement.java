package java.lang;

import java.io.Serializable;
import java.util.Objects;

public final class StackTraceElement implements Serializable {
    private static final int NATIVE_LINE = -2;
    // The bits of format, which only an element from a JVM's stream has.
    private static final int HIDES_LOADER = 1;
    private static final int HIDES_VERSION = 2;

    // These are named as in a stream.
    private final String classLoaderName;
    private final String moduleName;
    private final String moduleVersion;
    private final String declaringClass;
    private final String methodName;
    private final String fileName;
    private final int lineNumber;
    private byte format;

    public StackTraceElement(String declaringClass, String methodName, String fileName, int lineNumber) {
        this(null, null, null, declaringClass, methodName, fileName, lineNumber);
    }

    public StackTraceElement(
            String classLoaderName, String moduleName, String moduleVersion,
            String declaringClass, String methodName, String fileName, int lineNumber) {
        if (declaringClass == null) throw new NullPointerException("Declaring class is null");
        if (methodName == null) throw new NullPointerException("Method name is null");
        this.classLoaderName = classLoaderName;
        this.moduleName = moduleName;
        this.moduleVersion = moduleVersion;
        this.declaringClass = declaringClass;
        this.methodName = methodName;
        this.fileName = fileName;
        this.lineNumber = lineNumber;
    }

    public String getClassLoaderName() {
        return classLoaderName;
    }

    public String getModuleName() {
        return moduleName;
    }

    public String getModuleVersion() {
        return moduleVersion;
    }

    public String getClassName() {
        return declaringClass;
    }

    public String getMethodName() {
        return methodName;
    }

    public String getFileName() {
        return fileName;
    }

    public int getLineNumber() {
        return lineNumber;
    }

    public boolean isNativeMethod() {
        return lineNumber == NATIVE_LINE;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        if (isGiven(classLoaderName) && (format & HIDES_LOADER) == 0) text.append(classLoaderName).append('/');
        if (isGiven(moduleName)) {
            text.append(moduleName);
            if (isGiven(moduleVersion) && (format & HIDES_VERSION) == 0) text.append('@').append(moduleVersion);
        }
        if (text.length() > 0) text.append('/');
        text.append(declaringClass).append('.').append(methodName).append('(');
        if (isNativeMethod()) text.append("Native Method");
        else if (fileName == null) text.append("Unknown Source");
        else if (lineNumber < 0) text.append(fileName);
        else text.append(fileName).append(':').append(lineNumber);
        return text.append(')').toString();
    }

    private static boolean isGiven(String part) {
        return part != null && !part.isEmpty();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof StackTraceElement that
                && lineNumber == that.lineNumber
                && declaringClass.equals(that.declaringClass)
                && methodName.equals(that.methodName)
                && Objects.equals(fileName, that.fileName)
                && Objects.equals(classLoaderName, that.classLoaderName)
                && Objects.equals(moduleName, that.moduleName)
                && Objects.equals(moduleVersion, that.moduleVersion);
    }

    @Override
    public int hashCode() {
        return (declaringClass.hashCode() * 31 + methodName.hashCode()) * 31 + lineNumber;
    }
}
