import abroad.Middle;
import home.Bottom;
import home.Top;

/** Which method a call reaches and which field a name means. */
public class Dispatch {
    interface Root {
        default String name() { return "Root"; }
        default String greet() { return secret() + name(); }
        private String secret() { return prefix() + ":"; }
        private static String prefix() { return "hello"; }
        static String kind() { return "static Root"; }
        @Override String toString();
    }

    interface Left extends Root { @Override default String name() { return "Left<" + Root.super.name(); } }
    interface Right extends Root { static String kind() { return "static Right"; } }
    interface Rival extends Root { @Override default String name() { return "Rival"; } }
    interface Demanding extends Left { @Override String name(); }

    static class OnlyRoot implements Root { }
    static class Diamond implements Right, Left { }
    static class RootAgain extends Diamond implements Root { @Override public String name() { return super.name(); } }
    static class Refined extends OnlyRoot implements Rival { }
    static class Unrelated { public String name() { return "Unrelated"; } public String secret() { return "no"; } }
    static class ClassWins extends Unrelated implements Left { }
    abstract static class Silent implements Demanding { String twice() { return name() + name(); } }
    static class Answering extends Silent { @Override public String name() { return "Answering"; } }

    static class Chooser implements Left, Rival {
        @Override public String name() { return Left.super.name() + "+" + Rival.super.name(); }
    }

    static class A {
        static String shared = "A.shared";
        int value = 1;
        long wide = 1L << 40;
        final String seenEarly = describe();

        String describe() { return "A"; }
        private String own() { return "A.own"; }
        String callOwn() { return own(); }
        static String hidden() { return "A.hidden"; }
        Object covariant() { return "A"; }
    }

    static class B extends A {
        static String shared = "B.shared";
        String value = "two";
        byte wide = -2;

        String own() { return "B.own"; }
        static String hidden() { return "B.hidden"; }
        @Override String covariant() { return "B<" + super.covariant(); }
    }

    static class C extends B {
        double value = 3;
        int late = 7;

        @Override String describe() { return "C" + late + "<" + super.describe(); }
        String fields() { return (int) value + " " + super.value + " " + ((A) this).value + " " + wide; }
    }

    static class Ranked implements Comparable<Ranked>, Cloneable {
        long rank;
        char mark = 'm';

        Ranked(long rank) { this.rank = rank; }
        @Override public int compareTo(Ranked other) { return Long.compare(rank, other.rank); }
        @Override public Ranked clone() throws CloneNotSupportedException { return (Ranked) super.clone(); }
    }

    static void interfaces() {
        Root[] all = {
            new OnlyRoot(), new Diamond(), new RootAgain(), new Refined(), new ClassWins(), new Answering(),
            new Chooser(),
        };
        for (Root root : all) {
            System.out.println(root.name() + " " + root.greet() + " " + (root instanceof Left left ? left.name() : "-")
                    + " " + root.equals(all[1]) + " " + root.toString().startsWith("Dispatch$"));
        }
        System.out.println(Root.kind() + " " + Right.kind() + " " + new Answering().twice() + new Diamond().name());
    }

    static void classes() {
        C c = new C();
        for (A a : new A[] {new A(), new B(), c}) {
            a.value += 10;
            System.out.println(a.seenEarly + " " + a.describe() + " " + a.callOwn() + " " + a.covariant() + a.wide);
        }
        System.out.println(c.fields() + " " + c.own() + " " + A.shared + C.shared + A.hidden() + C.hidden());
    }

    static void packages() {
        Top[] all = {
            new Top(), new Middle(), new Bottom(), new Bottom.Both(), new Top.Opened(), new Middle.ThroughOpened(),
        };
        for (Top top : all) {
            System.out.println(top.fromHome() + " " + (top instanceof Middle middle ? middle.fromAbroad() : "-"));
        }
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    static void bridges() throws CloneNotSupportedException {
        Ranked original = new Ranked(1L << 50), copy = original.clone();
        copy.rank++;
        Comparable raw = original;
        System.out.println(raw.compareTo(copy) + " " + copy.rank + copy.mark);
        try {
            raw.compareTo("text");
        } catch (ClassCastException e) {
            System.out.println("the bridge checks its argument");
        }
    }

    public static void main(String[] args) throws CloneNotSupportedException {
        interfaces();
        classes();
        packages();
        bridges();
    }
}
