/** The main class fails to initialise, so main never starts. */
public class UncaughtInInitialiser {
    static class Settings {
        static int[] sizes;
        static final int FIRST = first();

        static int first() {
            return sizes[0];
        }
    }

    static int size;

    static {
        System.out.println("initialising");
        size = Settings.FIRST;
    }

    public static void main(String[] args) {
        System.out.println("main " + size);
    }
}
