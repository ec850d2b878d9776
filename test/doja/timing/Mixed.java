// Arithmetic on every unit, calls, exceptions, and threads that take turns.
public class Mixed {
  static long total;

  static int churn(int[] words, int salt) {
    long wide = salt;
    double mean = 0;
    for (int i = 0; i < words.length; i++) {
      int a = words[i] ^ salt, b = words[(i + 3) % words.length], c = a * 31 + (b >>> 5);
      words[i] = (a & b | ~a & c) + (c << 7 | c >>> 25) + i;
      wide = wide * 6364136223846793005L + (wide >>> 29 ^ words[i]);
      mean += (a - mean) / (i + 1) + (float) b * 0.5f;
      switch (c & 3) {
        case 0: salt += a / (b | 1); break;
        case 1: salt ^= (int) (wide % 1009); break;
        default: salt++;
      }
    }
    return salt + (int) wide + (int) (mean / 1e4);
  }

  static int risky(int[] words, int index) {
    return index > 12 ? risky(words, index - 4) + 1 : words[index] / (index & 3);
  }

  static void work(int salt) {
    int[] words = new int[10];
    for (int round = 0; round < 20; round++) {
      int value = churn(words, salt + round);
      try {
        value += risky(words, round);
      } catch (ArithmeticException | ArrayIndexOutOfBoundsException e) {
        value--;
      }
      synchronized (Mixed.class) {
        total += value;
      }
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Thread other = new Thread(() -> work(7));
    other.start();
    work(11);
    other.join();
    System.out.println(total);
  }
}
