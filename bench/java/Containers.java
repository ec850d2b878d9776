// The JDK's hash map, tree map, list and sort, with boxed numbers.
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

public class Containers {
    public static void main(String[] args) {
        int random = 1;
        long checksum = 0;
        for (int round = 0; round < 40; round++) {
            Map<Integer, Integer> counts = new HashMap<>();
            List<Integer> numbers = new ArrayList<>();
            for (int index = 0; index < 20_000; index++) {
                random = random * 1_103_515_245 + 12_345;
                numbers.add(random >>> 18);
                counts.merge(random >>> 18, 1, Integer::sum);
            }
            Collections.sort(numbers);
            TreeMap<Integer, Integer> ordered = new TreeMap<>(counts);
            for (int number : numbers) checksum += ordered.floorKey(number + 3) * (long) counts.get(number);
        }
        System.out.println(checksum);
    }
}
