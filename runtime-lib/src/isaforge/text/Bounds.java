package isaforge.text;

/** Range checks for strings and builders. Block copies check nothing, so one of these comes before each. */
public final class Bounds {
    private Bounds() {}

    public static void checkIndex(int index, int length) {
        if (index < 0 || index >= length) {
            throw new StringIndexOutOfBoundsException("index " + index + ", length " + length);
        }
    }

    public static void checkOffset(int offset, int length) {
        if (offset < 0 || offset > length) {
            throw new StringIndexOutOfBoundsException("offset " + offset + ", length " + length);
        }
    }

    public static void checkCount(int offset, int count, int length) {
        if ((offset | count) < 0 || count > length - offset) {
            throw new StringIndexOutOfBoundsException("offset " + offset + ", count " + count + ", length " + length);
        }
    }

    /** The JVM calls the first index "begin" in strings and "start" in builders. */
    public static void checkRange(String label, int start, int end, int length) {
        if (start < 0 || start > end || end > length) {
            throw new StringIndexOutOfBoundsException(describe(label, start, end, length));
        }
    }

    /** For a range of a builder's argument, which has another exception class. */
    public static void checkArgumentRange(int start, int end, int length) {
        if (start < 0 || start > end || end > length) {
            throw new IndexOutOfBoundsException(describe("start", start, end, length));
        }
    }

    private static String describe(String label, int start, int end, int length) {
        return label + " " + start + ", end " + end + ", length " + length;
    }
}
