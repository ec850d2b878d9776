package isaforge.runtime;

/** Stands in for the processor, so that the library's algorithms can run on the JVM. */
public final class Machine {
    public static void copyWords(Object source, int sourceOffset, Object target, int targetOffset, int count) {
        System.arraycopy(source, sourceOffset, target, targetOffset, count);
    }

    public static int floatBits(float value) {
        return Float.floatToRawIntBits(value);
    }

    public static float floatFromBits(int bits) {
        return Float.intBitsToFloat(bits);
    }

    public static long doubleBits(double value) {
        return Double.doubleToRawLongBits(value);
    }

    public static double doubleFromBits(long bits) {
        return Double.longBitsToDouble(bits);
    }
}
