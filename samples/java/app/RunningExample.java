package app;

/** Prints the scalar product of two vectors: 2850000. */
public class RunningExample {
    private static int[] left = {100, 200, 300, 400, 500, 600, 700, 800, 900};
    private static int[] right = {100, 200, 300, 400, 500, 600, 700, 800, 900};

    public static void main(String[] arguments) {
        int[] xs = left;
        int[] ys = right;
        int product = 0;
        // Counting down compares with zero, which takes fewer instructions.
        for (int index = xs.length - 1; index >= 0; index--) {
            product += xs[index] * ys[index];
        }
        System.out.println(product);
    }
}
