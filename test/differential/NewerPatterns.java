/** Record patterns, qualified enum constants and primitive patterns, as of Java 25. */
public class NewerPatterns {
    sealed interface Token permits Sign, Tagged {}
    enum Sign implements Token { PLUS, MINUS { } }
    record Tagged(int tag, Object value) implements Token {}

    record Faulty(int value) {
        public int value() { throw new IllegalStateException("no value"); }
    }

    static String ofToken(Token token) {
        return switch (token) {
            case Sign.PLUS -> "plus";
            case Sign.MINUS -> "minus";
            case Tagged(int tag, String text) when tag > 1 -> text;
            case Tagged(byte small, Tagged(var inner, _)) -> "nested " + inner;
            case Tagged(_, int number) -> "int " + number;
            case Tagged _ -> "tagged";
        };
    }

    static String ofLong(long value) {
        return switch (value) {
            case 1L -> "one";
            case byte _ -> "byte";
            case char _ -> "char";
            case short _ -> "short";
            case int _ -> "int";
            case float _ -> "float";
            case double _ -> "double";
            case Long _ -> "long";
        };
    }

    static String ofDouble(double value) {
        return switch (value) {
            case 0.0 -> "zero";
            case int _ -> "int";
            case long _ -> "long";
            case float _ -> "float";
            default -> "double";
        };
    }

    static String ofOthers(boolean flag, Float real, Integer whole) {
        return switch (flag) { case true -> "yes "; case false -> "no "; }
                + switch (real) { case Float.NaN -> "NaN "; case double _ -> "real "; }
                + switch (whole) { case float _ -> "exact"; default -> "rounded"; };
    }

    void main() {
        Token[] tokens = {
            Sign.PLUS, Sign.MINUS, new Tagged(2, "text"), new Tagged(0, new Tagged(5, null)),
            new Tagged(200, new Tagged(5, null)), new Tagged(0, 7), new Tagged(0, 7L), new Tagged(0, null),
        };
        for (Token token : tokens) System.out.println(ofToken(token));
        for (long value : new long[] {1, -128, 128, -129, 65536, 1L << 40, (1L << 40) + 1, Long.MAX_VALUE}) {
            System.out.println(ofLong(value));
        }
        for (double value : new double[] {0.0, -0.0, -3, 0x1p40, 0x1p63, -0x1p63, 0.5, 0.1, Double.NaN}) {
            System.out.println(ofDouble(value));
        }
        System.out.println(ofOthers(true, Float.NaN, 16777216) + ", " + ofOthers(false, 1f, 16777217));
        try {
            if ((Object) new Faulty(1) instanceof Faulty(int value)) System.out.println(value);
        } catch (MatchException e) {
            System.out.println(e);
        }
    }
}
