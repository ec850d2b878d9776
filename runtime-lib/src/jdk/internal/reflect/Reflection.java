package jdk.internal.reflect;

import isaforge.reflect.Classes;
import isaforge.runtime.Linked;
import java.util.Set;

/** Access rights are not checked. */
public final class Reflection {
    private Reflection() {}

    /** Past this method and the one that asks. */
    private static final int CALLER_FRAME = 2;

    public static Class<?> getCallerClass() {
        StackTraceElement[] frames = new Throwable().getStackTrace();
        return frames.length > CALLER_FRAME ? Classes.ofFrame(frames[CALLER_FRAME]) : Linked.mainClass;
    }

    public static int getClassAccessFlags(Class<?> type) {
        return type.getModifiers();
    }

    public static void ensureMemberAccess(Class<?> caller, Class<?> owner, Class<?> target, int modifiers)
            throws IllegalAccessException {}

    public static boolean verifyMemberAccess(Class<?> caller, Class<?> owner, Class<?> target, int modifiers) {
        return true;
    }

    public static boolean verifyPublicMemberAccess(Class<?> owner, int modifiers) {
        return true;
    }

    public static boolean verifyModuleAccess(Module caller, Class<?> owner) {
        return true;
    }

    public static void registerFieldsToFilter(Class<?> owner, Set<String> names) {}

    public static void registerMethodsToFilter(Class<?> owner, Set<String> names) {}
}
