import java.nio.*;
import java.util.Arrays;
import java.util.function.IntFunction;

/** Heap and direct buffers, in both byte orders, and their views. */
public class Buffers {
    static void show(Object... values) {
        System.out.println(Arrays.deepToString(values));
    }

    static void attempt(Runnable action) {
        try {
            action.run();
            show("no exception");
        } catch (RuntimeException thrown) {
            show(thrown);
        }
    }

    static byte[] contents(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.capacity()];
        buffer.duplicate().clear().get(bytes);
        return bytes;
    }

    public static void main(String[] args) {
        for (ByteOrder order : new ByteOrder[] {ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN}) {
            exercise(size -> ByteBuffer.allocate(size).order(order));
            exercise(size -> ByteBuffer.allocateDirect(size).order(order));
        }
        wrapped();
        mismatches();
    }

    static void exercise(IntFunction<ByteBuffer> allocator) {
        ByteBuffer buffer = allocator.apply(40);
        buffer.put((byte) -1).putShort((short) -2).putChar('\uabcd').putInt(0x81020304).putLong(-0x0102030405060708L);
        buffer.putFloat(1.5f).putDouble(-Math.E).flip();
        show(buffer, buffer.isDirect(), buffer.hashCode(), contents(buffer));
        show(buffer.get(), buffer.getShort(), (int) buffer.getChar(), buffer.getInt(), buffer.getLong());
        show(buffer.mark().getFloat(), buffer.getDouble(), buffer.reset().compact(), contents(buffer));
        views(allocator.apply(131).position(3));

        ByteBuffer copy = ByteBuffer.allocate(40).put(buffer.clear()).flip();
        show(copy.equals(buffer.rewind()), copy.put(33, (byte) 9).mismatch(buffer), copy.compareTo(buffer));
        show(contents(buffer.put(2, buffer, 0, 20)), contents(buffer.slice(5, 4).put(new byte[] {1, 2, 3})));
        attempt(() -> buffer.getLong(33));
        attempt(() -> buffer.position(38).getInt());
        attempt(() -> buffer.putInt(1));
        attempt(() -> buffer.asReadOnlyBuffer().putShort(0, (short) 1));
        attempt(() -> buffer.limit(41));
        attempt(() -> buffer.array());
    }

    /** Transfers are long enough to be done in bulk. */
    static void views(ByteBuffer bytes) {
        int[] ints = new int[20];
        Arrays.setAll(ints, i -> i * 0x7f3d5b19);
        bytes.asIntBuffer().put(ints);
        short[] shorts = new short[12];
        char[] chars = new char[12];
        long[] longs = new long[8];
        bytes.asShortBuffer().get(3, shorts);
        bytes.asCharBuffer().get(chars);
        bytes.asLongBuffer().get(longs);
        show(shorts, new String(chars).hashCode(), longs, bytes.asIntBuffer().equals(IntBuffer.wrap(ints)));
        double[] doubles = new double[4];
        float[] floats = new float[6];
        bytes.asDoubleBuffer().put(new double[] {1, -2.5, 1e100, 4, 5, 6, 7, 8}).get(1, doubles);
        bytes.asFloatBuffer().put(FloatBuffer.wrap(new float[] {1, 2, 3, 4, 5, 6, 7, -8})).get(2, floats);
        show(doubles, floats, bytes.asCharBuffer().put("some text in a view").flip().subSequence(5, 12));
    }

    static void wrapped() {
        CharBuffer text = CharBuffer.allocate(20).append("abc").put(CharBuffer.wrap("defghijklmn", 1, 10)).flip();
        show(text, text.chars().sum(), text.compareTo(CharBuffer.wrap("abcefghijz")), ByteOrder.nativeOrder());
        LongBuffer longs = LongBuffer.wrap(new long[] {1, 2, 3, 4, 5, 6}, 1, 4).slice();
        show(longs, longs.arrayOffset(), longs.get(), longs.compact().array());
        DoubleBuffer zeros = DoubleBuffer.wrap(new double[] {0, 0, 0, 0, 0, 0, 0, 0, -0.0, Double.NaN});
        show(zeros.mismatch(DoubleBuffer.allocate(10)), zeros.equals(zeros.duplicate()));
    }

    static void mismatches() {
        for (int at : new int[] {0, 7, 8, 18}) {
            byte[] bytes = new byte[19];
            char[] chars = new char[19];
            long[] longs = new long[19];
            float[] floats = new float[19];
            bytes[at] = -1;
            chars[at] = 'a';
            longs[at] = 1L << 40;
            floats[at] = -0f;
            show(Arrays.mismatch(bytes, new byte[19]), Arrays.mismatch(chars, 1, 19, new char[19], 0, 18),
                    Arrays.compare(longs, new long[19]), Arrays.mismatch(floats, new float[19]));
        }
    }
}
