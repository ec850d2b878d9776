import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class Containers {
    enum Suit { CLUBS, DIAMONDS, HEARTS, SPADES }

    record Card(Suit suit, int rank) {}

    static void show(Object... values) {
        System.out.println(Arrays.deepToString(values));
    }

    static void fails(Runnable action) {
        try {
            action.run();
            show("no failure");
        } catch (RuntimeException thrown) {
            show(thrown);
        }
    }

    public static void main(String[] args) {
        lists();
        maps();
        arrays();
        streams();
    }

    static void lists() {
        List<Integer> list = new ArrayList<>(List.of(5, 3, 9, 1, 7));
        list.subList(1, 4).sort(Comparator.reverseOrder());
        Collections.rotate(list, 2);
        Collections.shuffle(list, new Random(1));
        list.replaceAll(x -> x * 2);
        LinkedList<Integer> linked = new LinkedList<>(list);
        linked.removeIf(x -> x > 15);
        Deque<Integer> deque = new ArrayDeque<>(linked);
        deque.push(0);
        Queue<Integer> heap = new PriorityQueue<>(list);
        Stack<Integer> stack = new Stack<>();
        stack.addAll(list);
        show(list, linked, deque, heap.poll(), heap, stack.pop(), Collections.list(stack.elements()));
        show(list.toArray(Integer[]::new), list.toArray(new Number[0]).getClass(), list.hashCode());
        show(Collections.max(list), Collections.nCopies(2, "x"), Collections.synchronizedList(list));
        fails(() -> list.get(5));
        fails(() -> list.forEach(list::add));
        fails(() -> List.of(1).add(2));
        fails(() -> List.of(1, 2, 3).get(3));
        fails(() -> Objects.checkFromIndexSize(2, 9, 5));
        fails(() -> Set.of(1, 2, 1));
        fails(() -> Collections.checkedList(new ArrayList(), String.class).add(1));
        fails(() -> Optional.of(1).filter(x -> x > 1).map(String::valueOf).or(Optional::empty).orElseThrow());
    }

    static void maps() {
        // Equal hash codes, so that the bucket becomes a tree.
        Map<Long, Integer> crowded = new HashMap<>(64);
        for (long i = 20; i > 0; i--) crowded.put(i * 7 % 23 * 0x100000001L, (int) i);
        Map<String, Integer> recent = new LinkedHashMap<>(4, 0.75f, true);
        for (String word : "to be or not to be".split(" ")) recent.merge(word, 1, Integer::sum);
        NavigableMap<String, Integer> sorted = new TreeMap<>(recent);
        show(crowded.values(), recent, sorted.descendingMap(), sorted.floorEntry("p"), new Hashtable<>(recent));
        Map<Suit, Set<Suit>> others = new EnumMap<>(Suit.class);
        for (Suit suit : Suit.values()) others.put(suit, EnumSet.complementOf(EnumSet.of(suit)));
        show(others, EnumSet.range(Suit.DIAMONDS, Suit.SPADES), Suit.valueOf("HEARTS"));
        Map<String, Integer> identities = new IdentityHashMap<>(Map.of("a", 1));
        identities.put(new String("a"), 2);
        show(identities.size(), new WeakHashMap<>(Map.of("k", 1)), new TreeSet<>(Set.of("x", "y", "z")));
        show(Map.ofEntries(Map.entry(1, 2), Map.entry(3, 4)).equals(Map.copyOf(Map.of(3, 4, 1, 2))));
        BitSet bits = new BitSet();
        bits.set(60, 70);
        bits.flip(64);
        show(bits, bits.nextClearBit(60), BitSet.valueOf(bits.toByteArray()).cardinality(), bits.stream().sum());
        Properties properties = new Properties();
        properties.setProperty("key", "value");
        show(properties, properties.getProperty("other", "none"), properties.stringPropertyNames());
    }

    static void arrays() {
        Random random = new Random(7);
        int[] ints = random.ints(300, -99, 99).toArray();
        double[] doubles = {2.5, -0.0, Double.NaN, 0.0, -7};
        String[] words = {"pear", "Fig", "apple", null};
        Arrays.sort(ints);
        Arrays.sort(doubles);
        Arrays.sort(words, Comparator.nullsFirst(Comparator.comparing(String::length).thenComparing(w -> w)));
        show(Arrays.hashCode(ints), Arrays.binarySearch(ints, 5), doubles, words, Arrays.copyOfRange(words, 2, 5));
        show(Arrays.mismatch(ints, Arrays.copyOf(ints, 9)), Arrays.compare(new long[] {1}, new long[] {2}));
        show(Objects.deepEquals(new int[][] {{1}}, new int[][] {{1}}), Objects.hash(1, "a"));
        long[] many = random.longs(9000).toArray();
        Arrays.parallelSort(many);
        show(Arrays.hashCode(many));
        fails(() -> Arrays.fill(ints, 3, 1, 0));
        fails(() -> Arrays.fill(ints, 3, 301, 0));
        fails(() -> Arrays.fill((Object[]) new String[99], 7));
        String[] names = new String[300];
        for (int count : new int[] {297, 129, 64, 33, 32, 1, 0}) {
            Arrays.fill(ints, 2, 2 + count, count);
            Arrays.fill(many, 3, 3 + count, -1L << count);
            Arrays.fill(names, 1, 1 + count, "n" + count);
            show(Arrays.hashCode(ints), Arrays.hashCode(many), Arrays.hashCode(names));
        }
    }

    static void streams() {
        List<Card> deck = Arrays.stream(Suit.values())
                .flatMap(suit -> IntStream.rangeClosed(1, 4).mapToObj(rank -> new Card(suit, rank + suit.ordinal())))
                .toList();
        show(deck.stream()
                .collect(Collectors.groupingBy(Card::suit, TreeMap::new, Collectors.averagingInt(Card::rank))));
        show(deck.stream().collect(Collectors.partitioningBy(card -> card.rank() > 3, Collectors.counting())));
        show(deck.stream().collect(Collectors.toMap(Card::rank, card -> 1, Integer::sum)));
        show(deck.parallelStream().map(Card::rank).distinct().sorted(Comparator.reverseOrder()).skip(1).toList());
        show(deck.parallelStream().isParallel(), deck.parallelStream().mapToLong(Card::rank).sum());
        show(deck.parallelStream().collect(Collectors.groupingByConcurrent(Card::rank, Collectors.counting())));
        show(Stream.iterate(1, x -> x * 3).dropWhile(x -> x < 5).takeWhile(x -> x < 500).toArray());
        show(Stream.concat(Stream.of("a"), Stream.generate(() -> "b").limit(2)).collect(Collectors.joining("-")));
        show(LongStream.range(0, 50).filter(x -> x % 7 == 3).summaryStatistics().getAverage());
        show(DoubleStream.of(0.1, 0.2, 0.3).sum(), IntStream.empty().max());
        show(Stream.of(1, 2).parallel().iterator().next());
        Function<Integer, Integer> twice = x -> 2 * x;
        show(twice.andThen(twice).compose(Function.<Integer>identity()).apply(3));
        show(Predicate.not(String::isEmpty).test(""));
        fails(() -> deck.stream().collect(Collectors.toMap(Card::rank, Card::suit)));
    }
}
