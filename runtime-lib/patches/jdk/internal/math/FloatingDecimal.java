package jdk.internal.math;

public class FloatingDecimal {
    /** Only declares the JDK's class. */
    static class BinaryToASCIIBuffer {}

    /** The JDK keeps one for each thread, which would bring Thread into every program that prints a float. */
    private static BinaryToASCIIBuffer getBinaryToASCIIBuffer() {
        return new BinaryToASCIIBuffer();
    }
}
