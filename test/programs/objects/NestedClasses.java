/** Inner, local and anonymous classes, enums with bodies, boxing and string concatenation. */
public class NestedClasses {
    private static int created;
    private long secret = 1L << 36;

    private NestedClasses() { }

    private class Inner {
        private final int id = ++created;

        class Innermost {
            long reach() { return secret++ + id; }
        }
    }

    class InnerHeir extends Inner {
        InnerHeir(NestedClasses other) { other.super(); }
    }

    enum Operator {
        PLUS("+") { @Override int apply(int a, int b) { return a + b; } },
        TIMES("*") { @Override int apply(int a, int b) { return a * b; } };

        final String sign;

        Operator(String sign) { this.sign = sign; }
        abstract int apply(int a, int b);
    }

    abstract static class Early {
        final String seen = show();
        abstract String show();
    }

    static class Fields {
        boolean z; byte b; char c; short s; int i; long l; float f; double d; Object o;
        volatile long shared;

        @Override
        public String toString() {
            return z + " " + b + " " + +c + " " + s + " " + i + " " + l + " " + f + " " + d + " " + o;
        }
    }

    static void nesting(int small, long large, double real) {
        NestedClasses outer = new NestedClasses(), other = new NestedClasses();
        Inner.Innermost innermost = outer.new Inner().new Innermost();
        System.out.println(innermost.reach() + " " + innermost.reach() + " " + outer.secret);
        System.out.println(outer.new InnerHeir(other).new Innermost().reach() + " " + other.secret);
        class Local {
            long sum(int depth) { return depth == 0 ? small + large : new Local().sum(depth - 1) + (long) real; }
        }
        // Captured values are stored before the superclass constructor runs.
        Early early = new Early() {
            @Override String show() { return small + " " + large; }
        };
        System.out.println(new Local().sum(3) + " " + early.seen + " " + early.getClass().getName());
    }

    static void enums() {
        for (Operator operator : Operator.values()) {
            System.out.println(operator + operator.sign + operator.ordinal() + " " + operator.apply(6, 7) + " "
                    + operator.compareTo(Operator.TIMES) + " " + (Operator.valueOf(operator.name()) == operator));
        }
        try {
            Operator.valueOf("MINUS");
        } catch (IllegalArgumentException e) {
            System.out.println("no such constant");
        }
    }

    static void boxing(int small) {
        Integer a = small, b = small, count = 127;
        Long wide = (long) small;
        Character letter = 'a';
        Byte tiny = 127;
        Double nan = Double.NaN, zero = 0.0;
        count++;
        wide <<= 40;
        letter++;
        tiny++;
        System.out.println((a == b) + " " + count + " " + wide + " " + letter + " " + tiny + " " + a.equals((long) a));
        System.out.println(nan.equals(nan) + " " + zero.equals(-0.0) + " " + (small > 0 ? a : zero));
        Number[] numbers = {tiny, (short) -300, count, wide, 2.75f, -1e12};
        for (Number number : numbers) System.out.println(number.intValue() + " " + number.hashCode());
    }

    static void concatenation(boolean z, byte b, char c, short s, int i, long l, float f, double d, Object o) {
        System.out.println("" + z + b + c + s + i + l + f + d + o + null + (String) null);
        System.out.println(b + c + "|" + b + c + "|" + (char) (c + 1) + (i + l) + '|' + 1.5f + 2L + true);
        // The first two characters mark arguments and constants in a recipe.
        System.out.println("\u0001" + i + "\u0002" + c + "\0é€\ud83d\ude00".length() + "é€\ud83d\ude00");
        String text = null;
        text += c;
        text += d;
        text += new Object() {
            @Override public String toString() { return null; }
        };
        System.out.println(text + " " + (text + "" == text) + " " + ("con" + "stant" == Constants.text()));
    }

    static class Constants {
        static String text() { return "constant"; }
    }

    public static void main(String[] args) {
        nesting(3, 1L << 33, 2.5);
        enums();
        boxing(100);
        Fields fields = new Fields();
        System.out.println(fields);
        fields.z = !fields.z;
        fields.b -= 129;
        fields.c--;
        fields.s += 40000;
        fields.l = fields.shared = --fields.i * (1L << 32);
        fields.d = fields.f -= 0.25;
        System.out.println(fields + " " + fields.shared);
        concatenation(true, (byte) -1, 'x', (short) -2, Integer.MIN_VALUE, Long.MIN_VALUE, 0.1f, -0.0, Operator.PLUS);
        concatenation(false, (byte) 0, 'ß', (short) 0, 0, 0, Float.NaN, 1.25e10, null);
    }
}
