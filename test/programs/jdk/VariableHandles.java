import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.*;
import sun.misc.Unsafe;

/** Variable handles, the atomic classes and Unsafe, on one thread. */
public class VariableHandles {
    static class Base {
        volatile int count = 1;
        volatile long total = 1L << 40;
        volatile String text = "a";
    }

    static class Box extends Base {
        boolean flag;
        byte tiny = 127;
        char letter = 0x7fff;
        short small = -2;
        float ratio = 1.5f;
        double mean = -0.0;
        Object any = 7;
        final int fixed = "abc".length();
    }

    static class Lazy {
        static long shared = 5;

        static {
            System.out.println("Lazy is initialised");
        }
    }

    static void show(Object... values) {
        System.out.println(Arrays.deepToString(values));
    }

    static void attempt(String label, Callable<?> action) {
        try {
            show(label, action.call());
        } catch (Exception thrown) {
            show(label, thrown.getClass().getName());
        }
    }

    public static void main(String[] args) throws Exception {
        fields();
        elements();
        views();
        updaters();
        atomics();
        unsafe();
    }

    static void fields() throws Exception {
        MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(Box.class, MethodHandles.lookup());
        show(MethodHandles.lookup().lookupClass(), lookup.lookupClass());
        VarHandle count = lookup.findVarHandle(Box.class, "count", int.class);
        VarHandle total = lookup.findVarHandle(Box.class, "total", long.class);
        VarHandle text = lookup.findVarHandle(Box.class, "text", String.class);
        VarHandle flag = lookup.findVarHandle(Box.class, "flag", boolean.class);
        VarHandle tiny = lookup.findVarHandle(Box.class, "tiny", byte.class);
        VarHandle letter = lookup.findVarHandle(Box.class, "letter", char.class);
        VarHandle small = lookup.findVarHandle(Box.class, "small", short.class);
        VarHandle ratio = lookup.findVarHandle(Box.class, "ratio", float.class);
        VarHandle mean = lookup.findVarHandle(Box.class, "mean", double.class);
        VarHandle any = lookup.findVarHandle(Box.class, "any", Object.class);
        VarHandle fixed = lookup.unreflectVarHandle(Box.class.getDeclaredField("fixed"));
        Box box = new Box();
        show(count, count.varType(), count.coordinateTypes());
        show(count.compareAndSet(box, 1, -5), count.compareAndSet(box, 1, 9), count.getAndAdd(box, 'a'), box.count);
        show(total.getAndBitwiseOr(box, 3), total.compareAndExchange(box, 0, 1), (double) total.get(box));
        show(text.getAndSet(box, "b"), text.compareAndSet(box, new String("b"), "c"), text.getAcquire(box));
        show(flag.getAndBitwiseXor(box, true), flag.compareAndExchangeRelease(box, true, false), box.flag);
        show(tiny.getAndAdd(box, (byte) 1), tiny.getAndBitwiseAnd(box, (byte) -127), (int) box.tiny);
        show((int) letter.getAndAdd(box, (char) 2), (long) letter.getAndBitwiseOr(box, 'b'), (int) box.letter);
        show(small.compareAndSet(box, (byte) -2, (short) -300), small.getAndBitwiseXor(box, (short) 1), box.small);
        show(ratio.getAndAdd(box, -2), ratio.compareAndSet(box, -0.5f, Float.NaN), box.ratio);
        show(mean.compareAndSet(box, 0.0, 1.0), mean.compareAndSet(box, -0.0, 2f), mean.getAndAdd(box, 1L), box.mean);
        show((long) any.get(box), any.getAndSet(box, 2.5), box.any, fixed.get(box));
        VarHandle shared = lookup.findStaticVarHandle(Lazy.class, "shared", long.class);
        show(shared.getAndAdd(2), shared.getVolatile(), Lazy.shared);

        attempt("null receiver", () -> count.get((Box) null));
        attempt("wrong receiver", () -> count.get(new Base()));
        attempt("primitive receiver", () -> count.get(3));
        attempt("no receiver", () -> count.get());
        attempt("extra index", () -> count.get(box, 1));
        attempt("narrowed value", () -> count.getAndSet(box, 1L));
        attempt("narrowed result", () -> (int) total.get(box));
        attempt("narrowed box", () -> count.getAndSet(box, (Object) 1L));
        attempt("text for int", () -> count.getAndSet(box, "1"));
        attempt("int from text", () -> (int) text.get(box));
        attempt("null for int", () -> count.getAndSet(box, (Integer) null));
        attempt("wrong class", () -> text.getAndSet(box, new Object()));
        attempt("wrong box", () -> (int) any.get(box));
        attempt("add text", () -> text.getAndAdd(box, "x"));
        attempt("add boolean", () -> flag.getAndAdd(box, true));
        attempt("or float", () -> ratio.getAndBitwiseOr(box, 1f));
        attempt("final", () -> fixed.getAndSet(box, 1));
        attempt("no field", () -> lookup.findVarHandle(Box.class, "absent", int.class));
        attempt("other type", () -> lookup.findVarHandle(Box.class, "count", long.class));
        attempt("not static", () -> lookup.findStaticVarHandle(Box.class, "count", int.class));
    }

    static void elements() {
        VarHandle longs = MethodHandles.arrayElementVarHandle(long[].class);
        VarHandle chars = MethodHandles.arrayElementVarHandle(char[].class);
        VarHandle flags = MethodHandles.arrayElementVarHandle(boolean[].class);
        VarHandle objects = MethodHandles.arrayElementVarHandle(Object[].class);
        long[] wide = {1, -1, 3};
        char[] letters = {'a', 'b'};
        boolean[] bits = new boolean[3];
        String[] names = {"x", null};
        longs.setRelease(wide, 2, Long.MIN_VALUE);
        show(longs.getAndAdd(wide, 1, 1L << 33), wide, chars.getAndSet(letters, 1, '\uffff'), (int) letters[1]);
        show(flags.compareAndSet(bits, 2, false, true), bits, objects.compareAndSet(names, 1, null, "y"), names);
        attempt("past the end", () -> longs.get(wide, 3));
        attempt("negative", () -> longs.get(wide, -1));
        attempt("long index", () -> longs.get(wide, 1L));
        attempt("other array", () -> longs.get(letters, 0));
        attempt("store check", () -> objects.getAndSet(names, 0, 1));
        attempt("no array", () -> MethodHandles.arrayElementVarHandle(String.class));
    }

    static void views() {
        for (ByteOrder order : new ByteOrder[] {ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN}) {
            byte[] bytes = new byte[16];
            MethodHandles.byteArrayViewVarHandle(long[].class, order).set(bytes, 3, 0x8182838485868788L);
            MethodHandles.byteArrayViewVarHandle(float[].class, order).set(bytes, 12, -1.25f);
            VarHandle shorts = MethodHandles.byteArrayViewVarHandle(short[].class, order);
            VarHandle chars = MethodHandles.byteArrayViewVarHandle(char[].class, order);
            show(bytes, shorts.get(bytes, 4), (int) chars.get(bytes, 9));
            VarHandle ints = MethodHandles.byteBufferViewVarHandle(int[].class, order);
            ByteBuffer direct = ByteBuffer.allocateDirect(16).put(bytes);
            show(ints.get(ByteBuffer.wrap(bytes).slice(2, 8), 1), ints.getAndAdd(direct, 4, 255), direct.getInt(4));
            show(ints.compareAndSet(direct, 8, ints.get(direct, 8), -2), direct.getLong(8));
            attempt("misaligned", () -> ints.getAndAdd(direct, 1, 1));
            attempt("over the limit", () -> ints.get(direct, 13));
            attempt("read only", () -> ints.getAndSet(direct.asReadOnlyBuffer(), 0, 1));
            attempt("atomic short", () -> shorts.getAndSet(bytes, 0, (short) 1));
            attempt("byte view", () -> MethodHandles.byteArrayViewVarHandle(byte[].class, order));
        }
    }

    static void updaters() {
        var count = AtomicIntegerFieldUpdater.newUpdater(Base.class, "count");
        var total = AtomicLongFieldUpdater.newUpdater(Base.class, "total");
        var text = AtomicReferenceFieldUpdater.newUpdater(Base.class, String.class, "text");
        Box box = new Box();
        show(count.addAndGet(box, -4), count.compareAndSet(box, -3, 8), total.updateAndGet(box, value -> -value));
        show(text.accumulateAndGet(box, "z", String::concat), box.count, box.total, box.text);
        attempt("null target", () -> count.get(null));
        attempt("not an int", () -> AtomicIntegerFieldUpdater.newUpdater(Base.class, "total"));
        attempt("not volatile", () -> AtomicReferenceFieldUpdater.newUpdater(Box.class, Object.class, "any"));
        attempt("other class", () -> AtomicReferenceFieldUpdater.newUpdater(Base.class, Object.class, "text"));
        attempt("inherited", () -> AtomicIntegerFieldUpdater.newUpdater(Box.class, "count"));
    }

    static void atomics() {
        var flag = new AtomicBoolean();
        var number = new AtomicInteger(Integer.MAX_VALUE);
        var wide = new AtomicLong(-1);
        var reference = new AtomicReference<>("a");
        show(flag.getAndSet(true), number.incrementAndGet(), wide.addAndGet(1L << 35), reference.getAndSet("b"));
        var ints = new AtomicIntegerArray(3);
        var longs = new AtomicLongArray(new long[] {1, 2});
        var references = new AtomicReferenceArray<String>(2);
        show(ints.decrementAndGet(1), longs.getAndUpdate(1, value -> value << 40), references.getAndSet(0, "r"));
        show(flag, reference, ints, longs, references);
        var stamped = new AtomicStampedReference<>("s", 1);
        var marked = new AtomicMarkableReference<>("m", false);
        show(stamped.compareAndSet("s", "t", 1, 2), stamped.getStamp(), marked.attemptMark("m", true));
        var adder = new DoubleAdder();
        var highest = new LongAccumulator(Math::max, 0);
        for (int i = 0; i < 5; i++) {
            adder.add(i / 2.0);
            highest.accumulate(i * 7 % 5);
        }
        show(adder, highest);
    }

    static void unsafe() throws Exception {
        Field instance = Unsafe.class.getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        Unsafe unsafe = (Unsafe) instance.get(null);
        Box box = (Box) unsafe.allocateInstance(Box.class);
        long total = unsafe.objectFieldOffset(Base.class.getDeclaredField("total"));
        long text = unsafe.objectFieldOffset(Base.class.getDeclaredField("text"));
        show(box.tiny, unsafe.getAndAddLong(box, total, -9), unsafe.compareAndSwapObject(box, text, null, "u"));
        Field shared = Lazy.class.getDeclaredField("shared");
        show(box.total, box.text, unsafe.getLong(unsafe.staticFieldBase(shared), unsafe.staticFieldOffset(shared)));
        attempt("interface", () -> unsafe.allocateInstance(Runnable.class));

        long[] longs = {0x0102030405060708L, -2};
        short[] shorts = new short[8];
        unsafe.putInt(longs, Unsafe.ARRAY_LONG_BASE_OFFSET + 6L, 0xf1f2f3f4);
        unsafe.copyMemory(longs, Unsafe.ARRAY_LONG_BASE_OFFSET + 1L, shorts, Unsafe.ARRAY_SHORT_BASE_OFFSET, 15);
        show(longs, shorts, unsafe.getByte(shorts, Unsafe.ARRAY_SHORT_BASE_OFFSET + 5L));
        long address = unsafe.allocateMemory(12);
        unsafe.setMemory(address, 12, (byte) -3);
        unsafe.putDouble(address + 1, Math.PI);
        address = unsafe.reallocateMemory(address, 100);
        unsafe.copyMemory(address, address + 3, 12);
        show(unsafe.getDouble(address + 4), unsafe.getShort(address + 12), (int) unsafe.getChar(address));
        unsafe.freeMemory(address);
    }
}
