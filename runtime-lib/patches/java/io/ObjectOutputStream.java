package java.io;

import jdk.internal.access.JavaLangAccess;

/** The original's initialiser also reads a property that turns on longer messages. */
public class ObjectOutputStream {
    /** JDK 25 writes strings with this. */
    private static JavaLangAccess JLA = JavaLangAccess.INSTANCE;
}
