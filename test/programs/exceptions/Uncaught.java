/** The trace of an uncaught exception: frames with source lines, causes and suppressed exceptions. */
public class Uncaught {
    static class Problem extends RuntimeException {
        Problem(String message, Throwable cause) {
            super(message, cause);
        }
    }

    interface Task {
        int perform(int input);

        default int twice(int input) {
            return perform(input)
                    + perform(input - 1);
        }
    }

    static class Holder implements AutoCloseable {
        final int value;

        Holder(int input) {
            value = recurse(input, 2);
        }

        @Override
        public void close() {
            throw new IllegalStateException("not closed");
        }
    }

    /** Small enough to be inlined, but a frame of the trace all the same. */
    static int divide(int a, int b) {
        return a / b;
    }

    static int recurse(int input, int depth) {
        if (depth > 0) return recurse(input, depth - 1);
        return divide(10, input);
    }

    static void work() {
        try (Holder outer = new Holder(5)) {
            new Task() {
                @Override
                public int perform(int input) {
                    return new Holder(input).value;
                }
            }.twice(1);
        } catch (ArithmeticException e) {
            throw new Problem("größe €", e);
        }
    }

    public static void main(String[] args) {
        try {
            System.out.println("before");
            work();
        } finally {
            System.out.println("finally");
        }
    }
}
