/** What random hierarchies report to. It has no initialiser, so calling it starts none. */
class Events {
    interface Action { int run(); }

    static StringBuilder log;
    static int fuel;
    /** What initialisers have let escape. */
    static Object object;
    static Action action;
    static boolean neverSet;

    static void reset() { log = new StringBuilder(); fuel = 60; object = null; action = null; }

    /** Methods call others only while this is true, so that every recursion ends. */
    static boolean goOn() { return fuel-- > 0; }

    static int note(String place, int value) {
        log.append(' ').append(place).append('=').append(value);
        return value + 1;
    }

    static int keep(Object escaping) { object = escaping; return 1; }
    static int keepAction(Action escaping) { action = escaping; return 2; }
    static int runAction() { return action == null ? 3 : action.run(); }
    static int run(Action now) { return now.run(); }

    static int fail(boolean withError) {
        if (withError) throw new AssertionError();
        throw new IllegalStateException();
    }

    static void caught(Throwable thrown) {
        log.append(' ').append(thrown.getClass().getName());
        if (thrown instanceof NoClassDefFoundError) log.append(':').append(thrown.getMessage());
    }

    static void report(int seed) { System.out.println("seed " + seed + ":" + log); }
}
