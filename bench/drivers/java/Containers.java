import java.util.*;
import java.util.stream.Collectors;

/** The JDK's maps, lists, queues, sorting and streams. */
public class Containers {
    static void numbers() {
        List<Integer> numbers = new ArrayList<>();
        Map<Integer, Integer> counts = new HashMap<>();
        for (int index = 0; index < 2000; index++) numbers.add(Work.random(1500));
        for (Integer number : numbers) counts.merge(number, 1, Integer::sum);
        PriorityQueue<Integer> queue = new PriorityQueue<>(numbers);
        Collections.sort(numbers);
        TreeMap<Integer, Integer> ordered = new TreeMap<>(counts);
        for (int number : numbers) Work.check(ordered.floorEntry(number + 3).getValue() + queue.poll());
    }

    static void words(List<String> words) {
        Collections.rotate(words, Work.random(words.size()));
        Deque<String> recent = new ArrayDeque<>();
        Set<String> seen = new LinkedHashSet<>();
        for (String word : words) {
            if (seen.add(word)) recent.addLast(word);
            if (recent.size() > 100) seen.remove(recent.removeFirst());
        }
        Work.check(new LinkedList<>(seen).hashCode());
        Work.check(words.stream()
                .filter(word -> word.length() > 2)
                .sorted(Comparator.comparing(String::length).thenComparing(Comparator.reverseOrder()))
                .collect(Collectors.groupingBy(word -> word.charAt(0)))
                .hashCode());
    }

    public static void main(String[] args) throws Exception {
        List<String> words = Arrays.asList(Work.words(1000).split(" "));
        Work.repeat(args, () -> {
            numbers();
            words(words);
        });
    }
}
