/** Loops with different habits, for the timing models. An argument picks one; without any, all run. */
public class Kernels {
  static long matrix(int size) {
    double[][] a = new double[size][size], product = new double[size][size];
    for (int i = 0; i < size; i++) for (int j = 0; j < size; j++) a[i][j] = i - 0.5 * j;
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        double sum = 0;
        for (int k = 0; k < size; k++) sum += a[i][k] * a[k][j];
        product[i][j] = sum;
      }
    }
    return (long) product[size - 1][1];
  }

  static long sieve(int limit) {
    boolean[] composite = new boolean[limit];
    int primes = 0;
    for (int n = 2; n < limit; n++) {
      if (composite[n]) continue;
      primes++;
      for (int multiple = 2 * n; multiple < limit; multiple += n) composite[multiple] = true;
    }
    return primes;
  }

  static long calls(int n) {
    return n < 2 ? n : calls(n - 1) + calls(n - 2);
  }

  public static void main(String[] args) {
    char chosen = args.length == 0 ? '*' : args[0].charAt(0);
    if (chosen == '*' || chosen == 'm') System.out.println(matrix(16));
    if (chosen == '*' || chosen == 's') System.out.println(sieve(3000));
    if (chosen == '*' || chosen == 'c') System.out.println(calls(18));
  }
}
