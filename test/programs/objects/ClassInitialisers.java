/** Classes initialise lazily, once, superclass first; a failure is an error the first time and another after. */
public class ClassInitialisers {
    static int changedByInitialiser;

    static int say(String text) {
        System.out.println("  " + text);
        return text.length();
    }

    static int fail(String text) {
        say(text);
        throw new IllegalStateException(text);
    }

    interface Plain { int X = say("Plain"); }
    interface WithDefault { int X = say("WithDefault"); default void method() { } }
    interface Between extends WithDefault { int Y = say("Between"); }
    interface Second { int Z = say("Second"); default void other() { } }
    static class Base { static int inherited = say("Base"); }
    static class Derived extends Base implements Plain, Between, Second { static { say("Derived"); } }

    interface Upper { int X = say("Upper"); default void method() { } }
    interface Lower extends Upper { int Y = say("Lower"); }
    interface Tools { int X = say("Tools"); static void use() { } }

    static class Parent { static int field = say("Parent"); static void method() { } }
    static class Child extends Parent { static { say("Child"); } }

    static class Untouched {
        static final int CONSTANT = 7;
        static final String TEXT = "constant";
        static { say("Untouched"); }
    }

    static class ByWrite { static int field = say("ByWrite"); }
    static class ByUnreadWrite { static long field; static { say("ByUnreadWrite"); } }
    static class ByUnusedRead { static int field = say("ByUnusedRead"); }
    static class ByCall { static { say("ByCall"); } static void method(int argument) { } }
    static class ByNew { static { say("ByNew"); } ByNew(int argument) { } }
    static class InLoop { static int field = say("InLoop"); }
    static class OnOnePath { static int field = say("OnOnePath"); }
    static class Meddler { static int field = changedByInitialiser += 10; }

    static class Hen { static int early = 1; static int value = Egg.value + 10; static int late = 5; }
    static class Egg { static int value = Hen.early * 100 + Hen.late + 1; }

    static class Eager { static final Object FIRST = new Lazy(); static { say("Eager"); } }
    static class Lazy extends Eager { static { say("Lazy sees " + (FIRST == null)); } }

    static class Singleton {
        static final Singleton INSTANCE = new Singleton();
        static int count = 5, untouched;
        Singleton() { count++; untouched++; }
    }

    static class Broken { static int before = 1, field = fail("Broken"); static void method() { } }
    static class BrokenHeir extends Broken { static { say("BrokenHeir"); } }
    static class BrokenBase { static int field = fail("BrokenBase"); }
    static class Heir extends BrokenBase { static int own = say("Heir"); }
    interface BrokenDefault { int X = fail("BrokenDefault"); default void method() { } }
    static class Implementer implements BrokenDefault { static { say("Implementer"); } }
    static class Fatal { static { if (say("Fatal") > 0) throw new AssertionError("not wrapped"); } }

    static class Recovering {
        static int field;
        static {
            try {
                field = Broken.before;
            } catch (NoClassDefFoundError e) {
                field = -1;
            }
        }
    }

    static int onOnePath(boolean early) {
        int sum = early ? OnOnePath.field : 0;
        say("merged");
        return sum + OnOnePath.field;
    }

    static void loop(int rounds) {
        for (int i = 0; i < rounds; i++) say("round " + (say("start") + InLoop.field));
    }

    static void step(int which) {
        Object any = "text";
        switch (which) {
            case 0, 1 -> new Derived();
            case 2 -> say("" + Plain.X + Between.Y);
            case 3 -> say("" + Lower.Y);
            case 4 -> Tools.use();
            case 5 -> { Child.method(); say("" + Child.field); }
            case 6 -> say(Untouched.TEXT + Untouched.CONSTANT + new Untouched[2][2].length + (any instanceof Untouched)
                    + Untouched.class.getName() + (Untouched) null);
            case 7 -> { ByWrite.field = say("value"); say("" + ByWrite.field); }
            case 8 -> ByUnreadWrite.field = 1;
            case 9 -> { int unused = ByUnusedRead.field; }
            case 10 -> ByCall.method(say("argument"));
            case 11 -> new ByNew(say("argument"));
            case 12 -> loop(0);
            case 13 -> loop(2);
            case 14 -> onOnePath(false);
            case 15 -> say(changedByInitialiser + Meddler.field * 100 + changedByInitialiser * 10000 + "");
            case 16 -> say(Hen.value + " " + Egg.value);
            case 17 -> new Lazy();
            case 18 -> say(Singleton.count + " " + Singleton.untouched);
            case 19, 20 -> say("" + Broken.before);
            case 21 -> Broken.method();
            case 22 -> Broken.before = say("value");
            case 23, 24 -> new BrokenHeir();
            case 25, 26 -> say("" + Heir.own);
            case 27, 28 -> new Implementer();
            case 29, 30 -> new Fatal();
            default -> say("" + Recovering.field);
        }
    }

    /** A use that failed has not initialised the class, so the handler's use fails too. */
    static void retryInHandler() {
        try {
            say("" + BrokenBase.field);
        } catch (NoClassDefFoundError first) {
            try {
                say("" + BrokenBase.field);
            } catch (NoClassDefFoundError second) {
                say("failed twice");
            }
        }
    }

    static { say("main class"); }

    public static void main(String[] args) {
        for (int which = 0; which <= 31; which++) {
            System.out.println("step " + which);
            try {
                step(which);
            } catch (ExceptionInInitializerError e) {
                say(e + " from " + e.getCause());
            } catch (Error e) {
                say(e.toString());
            }
        }
        retryInHandler();
    }
}
