package java.io;

import java.lang.invoke.MethodHandle;

/** The parts of the JDK's class that {@link SerialForms} and the reading of records use, private ones among them. */
public class ObjectStreamClass {
    static class FieldReflector {
        FieldReflector(ObjectStreamField[] fields) {}
    }

    ObjectStreamClass(Class<?> type) {}

    public native Class<?> forClass();

    native ObjectStreamField getField(String name, Class<?> type);

    native MethodHandle getRecordConstructor();
}
