package jdk.internal.misc;

public class ScopedMemoryAccess {
    private static void registerNatives() {}
}
