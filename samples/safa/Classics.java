/** The work of sieve.s, sort.s and fibonacci.s, with the same output, for JaSa. */
public class Classics {
    static void sieve(int limit) {
        boolean[] struck = new boolean[limit];
        for (int candidate = 2; candidate < limit; candidate++) {
            if (struck[candidate]) continue;
            System.out.println(candidate);
            for (int multiple = candidate; multiple < limit; multiple += candidate) struck[multiple] = true;
        }
    }

    static void sort(int[] numbers) {
        for (int next = 1; next < numbers.length; next++) {
            int number = numbers[next];
            int place = next;
            for (; place > 0 && numbers[place - 1] > number; place--) numbers[place] = numbers[place - 1];
            numbers[place] = number;
        }
    }

    static int fibonacci(int n) {
        return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
    }

    public static void main(String[] args) {
        sieve(100);
        int[] numbers = {31, -4, 159, 26, 5, -358, 97, 9, 323, 84, 26, 0};
        sort(numbers);
        for (int number : numbers) System.out.println(number);
        for (int n = 0; n <= 15; n++) System.out.println(fibonacci(n));
    }
}
