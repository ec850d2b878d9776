package jdk.internal.access;

import isaforge.runtime.Linked;

public class SharedSecrets {
    // The original makes a method handle lookup.
    static {}

    public static JavaLangAccess getJavaLangAccess() {
        return JavaLangAccess.INSTANCE;
    }

    private static void ensureClassInitialized(Class<?> type) {
        Linked.initialize(type);
    }
}
