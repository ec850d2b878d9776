import java.io.*;
import java.math.BigDecimal;
import java.time.*;
import java.util.*;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.*;

/** Prints the bytes of each object's stream, and what reading them gives. */
public class Serializing {
    static class Plain {
        int fromConstructor = 7;
    }

    static class Node extends Plain implements Serializable, Cloneable {
        static final List<String> MAKES_AN_INITIALIZER = new ArrayList<>();
        transient int lost = 5;
        private final long big = Long.parseLong("-5000000000");
        protected volatile double größe = 1.5;
        byte small = -1;
        Node next = this;

        synchronized void method(int[] a, String b) {}

        public String toString() { return List.of(fromConstructor, lost, big, größe, small, next == this).toString(); }
    }

    static class Custom extends Node {
        private static final long serialVersionUID = Long.parseLong("42");

        private void writeObject(ObjectOutputStream out) throws IOException {
            out.defaultWriteObject();
            out.writeInt(99);
        }

        private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
            in.defaultReadObject();
            lost = in.readInt();
        }
    }

    static class Listed implements Serializable {
        private static final ObjectStreamField[] serialPersistentFields = {new ObjectStreamField("n", int.class)};
        String text = "12";

        private void writeObject(ObjectOutputStream out) throws IOException {
            out.putFields().put("n", Integer.parseInt(text));
            out.writeFields();
        }

        private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
            text = "read " + in.readFields().get("n", 0);
        }

        public String toString() { return text; }
    }

    public static class External implements Externalizable {
        String text = "new";

        public void writeExternal(ObjectOutput out) throws IOException { out.writeUTF("outside"); }

        public void readExternal(ObjectInput in) throws IOException { text += in.readUTF(); }

        public String toString() { return text; }
    }

    static class Replaced implements Serializable {
        Object writeReplace() { return new Stand(3); }
    }

    record Stand(int n) implements Serializable {
        private Object readResolve() { return "resolved " + n; }
    }

    record Point(boolean z, char c, short s, float f, long j, String name, List<Color> colors)
            implements Serializable {}

    enum Color { RED, GREEN {} }

    static class NoDefault {
        NoDefault(int x) {}
    }

    static class Unreadable extends NoDefault implements Serializable {
        Unreadable() { super(1); }
    }

    static byte[] bytesOf(Object value) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        }
        return bytes.toByteArray();
    }

    static Object read(byte[] bytes) {
        try {
            return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
        } catch (IOException | ClassNotFoundException refused) {
            return "refused: " + refused;
        }
    }

    @SuppressWarnings("unchecked")
    static <T> T copy(T value) throws IOException {
        byte[] bytes = bytesOf(value);
        System.out.println(HexFormat.of().formatHex(bytes));
        return (T) read(bytes);
    }

    static void show(Object... values) throws IOException {
        for (Object value : values) System.out.println(Arrays.deepToString(new Object[] {copy(value)}));
    }

    static <T extends Throwable> T bare(T thrown) {
        thrown.setStackTrace(new StackTraceElement[] {new StackTraceElement("a.B", "m", "B.java", 3)});
        return thrown;
    }

    public static void main(String[] args) throws Exception {
        show(null, "é\0", true, (byte) 1, 'c', (short) 2, 3, 4L, 5f, 6.0);
        show(Color.GREEN, String.class, int.class, Node.class);
        show(new int[][] {{1}, {}}, new Color[] {Color.RED}, new double[] {1});
        show(new StringBuilder("a"), new StringBuffer("b"));
        show(new Node(), new Custom(), new Listed(), new External(), new Replaced(), new Unreadable());
        show(new Point(true, 'c', (short) -2, 1.5f, -1L << 40, "p", List.of(Color.RED)));
        List<String> list = List.of("b", "A");
        TreeSet<String> sorted = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        sorted.addAll(list);
        show(list, sorted, new LinkedList<>(list), new HashSet<>(list), new ArrayDeque<>(list), new Vector<>(list));
        Map<String, Integer> map = Map.of("k", 1);
        show(map, new LinkedHashMap<>(map), new TreeMap<>(map), new Hashtable<>(map), new ConcurrentHashMap<>(map));
        show(EnumSet.of(Color.RED), new EnumMap<>(Map.of(Color.RED, 1)), BitSet.valueOf(new long[] {5}));
        show(new BigDecimal("-1.25e40"), new UUID(1, 2), Locale.US, new AtomicInteger(3), new File("a/b"));
        show(Duration.ofMillis(1500), LocalDateTime.of(2020, 2, 29, 1, 2).atZone(ZoneId.of("Europe/Paris")));
        System.out.println(copy(new Date(86400000)).getTime() + " " + copy(new Random(1)).nextInt());

        Exception outer = bare(new IllegalStateException("outer", bare(new IOException("inner"))));
        outer.addSuppressed(bare(new ClassNotFoundException("c", bare(new NullPointerException()))));
        copy(outer).printStackTrace(System.out);
        show(bare(new ExceptionInInitializerError(outer)), bare(new AssertionError(1)));
        show(new Error("m", null, false, false) {});

        int offset = args.length + 2;
        System.out.println(copy((IntUnaryOperator & Serializable) x -> x + offset).applyAsInt(1));
        System.out.println(copy((Function<String, Integer> & Serializable) String::length).apply("four"));
        Comparator<Map.Entry<String, Integer>> byKey = Map.Entry.comparingByKey();
        System.out.println(copy(byKey).compare(Map.entry("a", 1), Map.entry("c", 1)));

        try {
            bytesOf(List.of(new Plain()));
        } catch (NotSerializableException refused) {
            System.out.println(refused);
        }
        byte[] bytes = bytesOf(new Listed());
        for (int at : new int[] {0, 4, 9, 30}) {
            byte[] damaged = bytes.clone();
            damaged[at] ^= 0x10;
            System.out.println(read(damaged));
        }
        System.out.println(read(Arrays.copyOf(bytes, 20)));
        ObjectInputStream filtered = new ObjectInputStream(new ByteArrayInputStream(bytes));
        filtered.setObjectInputFilter(ObjectInputFilter.Config.createFilter("!*"));
        try {
            filtered.readObject();
        } catch (InvalidClassException refused) {
            System.out.println(refused);
        }
    }
}
