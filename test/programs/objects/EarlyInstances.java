/** Code that runs although its class or interface is not initialised: not yet, not by this thread, or never. */
public class EarlyInstances {
    interface Named {
        String NAME = "DOT".toLowerCase();
        int ORDER = say("Named");
        default String name() { return NAME; }
        default int greet(int number) { return say("concatenation " + number); }
    }

    static class Shape {
        static final int GREETED = new Dot().greet(1);
        static final String FIRST_NAME = new Dot().name();
    }

    static class Dot extends Shape implements Named {}

    static class Failing {
        static int value = Survivor.one() / Integer.parseInt("0");
    }

    static class Survivor extends Failing {
        static int one() { return 1; }
        static int inherited() { return value; }
    }

    static class Starter {
        static int value;
        static final Thread READER = new Thread(() -> System.out.println(value));

        static {
            READER.start();
            try {
                READER.join(20);
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
            value = 7;
        }
    }

    static int say(String text) {
        System.out.println(text);
        return 0;
    }

    public static void main(String[] args) throws InterruptedException {
        new Dot();
        System.out.println(Shape.FIRST_NAME);
        try {
            System.out.println(Failing.value);
        } catch (ExceptionInInitializerError e) {
            System.out.println(e.getCause());
        }
        try {
            System.out.println(Survivor.inherited());
        } catch (NoClassDefFoundError e) {
            System.out.println(e.getMessage());
        }
        Starter.READER.join();
    }
}
