/** System.exit ends the program at once: no handler or finally block runs, and the status is cut to a byte. */
public class Exit {
    static class Leaver {
        static int value = leave(3);
    }

    static synchronized int leave(int depth) {
        try {
            if (depth == 0) System.exit(256 + 42);
            return leave(depth - 1);
        } catch (Throwable e) {
            System.out.println("caught");
            return -1;
        } finally {
            System.out.println("finally");
        }
    }

    public static void main(String[] args) {
        System.err.println("to standard error");
        System.out.print("no line end, " + args.length + " arguments");
        System.out.println(Leaver.value);
    }
}
