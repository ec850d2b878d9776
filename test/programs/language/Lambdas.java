import java.io.Serializable;

/** Lambdas and the four kinds of method reference, with every adaptation between interface and implementation. */
public class Lambdas extends base.Guarded {
    interface Source<T> { T get(); }
    interface Mapper<A, B> {
        B map(A a);

        default <C> Mapper<A, C> then(Mapper<B, C> next) {
            return a -> next.map(map(a));
        }

        static <T> Mapper<T, T> same() {
            return a -> a;
        }
    }
    interface Joiner<A, B, C> { C join(A a, B b); }
    interface OfInt<T> { T of(int value); }
    interface ToLong<T> { long of(T value); }
    interface ToDouble<T> { double of(T value); }
    interface Narrow { double of(byte b, char c, short s, int i, long l, float f); }
    interface Action { void run() throws Exception; }
    interface Marker {}
    interface General<T> { Object take(T value); }
    interface Special { String take(String value); }
    interface Both extends General<String>, Special {}
    interface Wide { Object get(); }
    interface Exact { String get(); }
    interface Twofold extends Wide, Exact {}
    interface Noisy {
        Object LOUD = say("Noisy is initialised");

        void run();

        default void twice() {}
    }

    static class Late {
        static { say("Late is initialised"); }

        static String name() { return "late"; }
    }

    class Inner {
        final String text;

        Inner(String text) { this.text = label + text; }
    }

    static class Child extends Lambdas {
        @Override
        String who() { return "child"; }

        Source<String> parent() { return super::who; }
    }

    private String label = "outer ";

    String who() { return "parent"; }

    private String hidden(int n) { return label + n; }

    static Object say(Object what) {
        System.out.println(what);
        return what;
    }

    static double sum(int a, int b, long c, float d, double e, double f) { return a + b + c + d + e + f; }

    static long twice(long value) { return 2 * value; }

    static String kind(Object value) { return value.getClass().getName() + " " + value; }

    static int count(int... values) { return values.length; }

    static <T> T identity(T value) { return value; }

    static void attempt(Action action) {
        try {
            action.run();
            say("no exception");
        } catch (Exception e) {
            say(e.getClass().getName());
        }
    }

    void references() {
        say(((Mapper<String, Integer>) Integer::parseInt).then(n -> n + 1).then(Mapper.same()).map("41"));
        say(((Mapper<Integer, String>) this::hidden).map(3));
        say(((Joiner<String, Integer, Character>) String::charAt).join("abc", 1));
        say(((Mapper<CharSequence, Integer>) CharSequence::length).map(new StringBuilder("four")));
        say(((Mapper<Runnable, Boolean>) Marker.class::isInstance).map(() -> {}));
        say(((Mapper<String, Inner>) Inner::new).map("inner").text);
        say(((OfInt<StringBuilder>) StringBuilder::new).of(40).capacity());
        say(((OfInt<long[][]>) long[][]::new).of(3).length);
        say(((Mapper<int[], int[]>) int[]::clone).map(new int[] {7})[0]);
        say(((Mapper<Lambdas, String>) Lambdas::who).map(new Child()) + " " + new Child().parent().get());
        say(((Source<String>) this::secret).get() + "; " + ((Source<String>) Lambdas::shared).get());
        say(((Joiner<Integer, Integer, Integer>) Lambdas::count).join(1, 2));
    }

    static void conversions() {
        say(((Narrow) Lambdas::sum).of((byte) -1, '\uffff', (short) -300, 16777217, 1L << 40, 0.5f));
        say(((Mapper<Character, Long>) Lambdas::twice).map('a') + " " + ((OfInt<Object>) Lambdas::twice).of(-5));
        say(((OfInt<String>) Lambdas::kind).of(7) + " " + ((ToDouble<String>) Integer::valueOf).of("12"));
        say(((ToLong<Integer>) Lambdas::identity).of(9) + " " + ((ToDouble<String>) String::length).of("ab"));
        say(((Mapper<String, Comparable<?>>) String::isEmpty).map(""));
        attempt(System::nanoTime);
        attempt(Object::new);
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    static void failures() {
        attempt(() -> ((Mapper) (Mapper<String, Integer>) String::length).map(5));
        attempt(() -> ((Mapper) (Mapper<String, String>) Lambdas::kind).map(5));
        attempt(() -> ((Mapper<Long, Long>) Lambdas::twice).map(null));
        attempt(() -> ((Mapper<Lambdas, String>) Lambdas::who).map(null));
        attempt(() -> ((ToLong<Integer>) Lambdas::identity).of(null));
        String nothing = null;
        attempt(() -> identity((Source<Integer>) nothing::length));
    }

    static void interfaces() {
        Both both = value -> value + "!";
        say(((General<String>) both).take("general") + ((Special) both).take("special"));
        Object bridged = (Twofold) () -> "bridged";
        say(((Wide) bridged).get() + " " + ((Exact) bridged).get());
        Object marked = (Runnable & Marker & Serializable) () -> {};
        Object plain = (Runnable) () -> {};
        for (Object each : new Object[] {marked, plain}) {
            say((each instanceof Marker) + " " + (each instanceof Serializable) + " " + each.getClass().isSynthetic());
        }
        Source<String> late = Late::name;
        say("made");
        say(late.get());
        Noisy noisy = () -> say("ran");
        noisy.run();
    }

    static Source<Source<String>> capture(boolean z, long l, char c, double d, int[] cell) {
        return () -> () -> z + " " + l + " " + c + " " + d + " " + cell[0]++;
    }

    static Source<String> constant() { return () -> "constant"; }

    public static void main(String[] args) {
        new Lambdas().references();
        conversions();
        failures();
        interfaces();
        Source<String> counter = capture(true, Long.MIN_VALUE, 'x', -2.5, new int[1]).get();
        say(counter.get() + ", " + counter.get() + ", " + (constant() == constant()));

        // The trace holds the lambda's body, but no frame of its class.
        Mapper<Integer, Integer> divide = n -> 1 / n;
        divide.then(Mapper.same()).map(0);
    }
}
