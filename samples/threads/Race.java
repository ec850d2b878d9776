/** Two threads add to one counter without a lock. How many of the 20,000 additions survive depends on the seed. */
public class Race extends Thread {
    static volatile int counter;

    @Override
    public void run() {
        for (int step = 0; step < 10_000; step++) counter++;
    }

    public static void main(String[] args) throws InterruptedException {
        Race other = new Race();
        other.start();
        new Race().run();
        other.join();
        System.out.println(counter);
    }
}
