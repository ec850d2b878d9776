// A start for mutation with handlers, monitors, a lambda and string concatenation.
import java.util.function.IntSupplier;

public class Rich implements Runnable {
    static final String NAME = "rich\u20ac";
    static final long[] WIDE = {1L << 40, -2};
    int count;

    public synchronized void run() {
        IntSupplier next = () -> count++;
        for (int key = -1; key < 3000; key += 1000) {
            switch (key) {
                case -1: case 999: count += next.getAsInt(); break;
                default: count ^= new byte[2][key & 3].length;
            }
        }
    }

    public static void main(String[] args) {
        Object item = new Rich();
        try {
            synchronized (item) {
                if (item instanceof Runnable task) task.run();
            }
            WIDE[args.length] /= ((Rich) item).count;
        } catch (ArithmeticException e) {
            WIDE[1]++;
        } finally {
            System.out.println(NAME + WIDE[0]);
        }
    }
}
