/** The generated methods of records, private access between nestmates, and switches on enums. */
public class Records {
    sealed interface Shape permits Empty, Pair {}
    record Empty() implements Shape {}
    record Pair<A, B>(A left, B right) implements Shape {}
    record All(boolean z, byte b, char c, short s, int i, long l, float f, double d, String text) {}
    record Cells(char[] cells) {}

    record Range(int low, int high) {
        Range {
            if (low > high) throw new IllegalArgumentException(low + " > " + high);
        }

        @Override
        public int low() { return -1; } // The generated methods read the field instead.
    }

    enum Step {
        UP { @Override int apply(int n) { return n + secret; } },
        DOWN,
        STAY;

        int apply(int n) { return n; }
    }

    interface Greeter {
        private String name() { return "private in an interface"; }
    }

    static class Vault {
        private long gold = 5;

        private Vault() {}

        private String open() { return "vault"; }
    }

    static class Annex extends Vault {
        String open() { return "annex"; }
    }

    private static int secret = 10;

    static All all(float f, double d, String text) {
        return new All(true, (byte) -3, 'é', (short) -400, 1 << 30, -1L << 40, f, d, text);
    }

    static void compare(Object a, Object b) {
        System.out.println(a + " " + a.hashCode() + " " + a.equals(b));
    }

    static int move(Step step) {
        return switch (step) {
            case UP -> step.apply(1);
            case DOWN, STAY -> -step.ordinal();
        };
    }

    public static void main(String[] args) {
        record Local(long id) {}
        compare(new Empty(), new Empty());
        compare(new Empty(), null);
        compare(new Local(1L << 32), new Local(0));
        compare(new Local(1), new Range(0, 1));
        compare(new Range(2, 3), new Range(1, 3));
        compare(new Pair<>(new Pair<>(1, null), "x"), new Pair<>(new Pair<>(1, null), new String("x")));
        compare(all(Float.NaN, Double.NaN, null), all(Float.NaN, Double.NaN, null));
        compare(all(0f, 1.5, "a"), all(-0f, 1.5, "a"));
        compare(all(0f, 0d, "a"), all(0f, -0d, "a"));
        compare(all(1f, 1d, null), all(1f, 1d, "a"));
        Cells cells = new Cells(new char[] {'a'});
        System.out.println(cells.toString().startsWith("Cells[cells=[C@") + " " + cells.equals(new Cells(new char[1])));
        System.out.println(Empty.class.getSuperclass() + " " + Empty.class.isRecord());

        Vault vault = new Annex();
        vault.gold += secret++;
        System.out.println(vault.open() + " " + vault.gold + " " + ((Greeter) new Greeter() {}).name());
        for (Step step : Step.values()) System.out.println(step + " " + move(step));
        new Range(2, 1);
    }
}
