package isaforge.reflect;

import isaforge.runtime.Linked;
import isaforge.runtime.Missed;

/** Finds the classes of the image by name. */
public final class Classes {
    private Classes() {}

    /** Null if the image has no such class, which the host is then told. */
    public static Class<?> find(String name) {
        Class<?> type = search(name);
        if (type == null) Missed.type(name);
        return type;
    }

    private static Class<?> search(String name) {
        int length = name.length();
        for (Class<?> type : Linked.classes) {
            if (type.name.length() == length && type.name.equals(name)) return type;
        }
        return null;
    }

    /** The class of a stack frame, or the main class where the image has no debug data. */
    public static Class<?> ofFrame(StackTraceElement frame) {
        Class<?> type = search(frame.getClassName());
        return type == null ? Linked.mainClass : type;
    }
}
