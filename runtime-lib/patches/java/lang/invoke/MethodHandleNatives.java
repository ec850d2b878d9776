package java.lang.invoke;

/** SerializedLambda takes the names of reference kinds from here. */
class MethodHandleNatives {
    // The original registers the JVM's native methods.
    static {}
}
