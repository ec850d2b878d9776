/** Only what reads the same in the preview of Java 17 and in Java 21. GUARD stands for `&&` or `when`. */
public class PatternSwitches {
    sealed interface Tree permits Leaf, Fork {}
    record Leaf(int value) implements Tree {}
    record Fork(Tree left, Tree right) implements Tree {}
    enum Light { RED, AMBER { }, GREEN }

    static int sum(Tree tree) {
        return switch (tree) {
            case Leaf leaf -> leaf.value();
            case Fork fork -> sum(fork.left()) + sum(fork.right());
        };
    }

    static String ofType(Object subject) {
        return switch (subject) {
            case null -> "null";
            case Integer n GUARD n > 9 -> "large";
            case Integer n GUARD n > 0 -> "small";
            case Number n -> "number " + n;
            case CharSequence text -> "text of " + text.length();
            case int[] values -> "ints";
            case Object[] values -> "objects";
            default -> "other";
        };
    }

    static String ofText(String subject) {
        return switch (subject) {
            case "yes", "y" -> "agreed";
            case String text GUARD text.isEmpty() -> "silent";
            case String text -> "said " + text;
        };
    }

    static String ofNumber(Integer number, Character letter) {
        String first = switch (number) {
            case -1, 100000 -> "listed";
            case Integer n -> "unlisted";
        };
        return first + switch (letter) {
            case 'a' -> " first";
            case Character c -> " later";
        };
    }

    static String ofLight(Light light, boolean hurried) {
        return switch (light) {
            case RED -> "stop";
            case AMBER -> "wait";
            case Light other GUARD hurried -> "rush";
            case Light other -> "go";
        };
    }

    public static void main(String[] args) {
        System.out.println(sum(new Fork(new Leaf(1), new Fork(new Leaf(2), new Leaf(4)))));
        for (Object each : new Object[] {null, 10, 1, 0, 2L, "ab", new int[0], new int[0][], 'c'}) {
            System.out.println(ofType(each));
        }
        for (String each : new String[] {new String("y"), "", "no"}) System.out.println(ofText(each));
        System.out.println(ofNumber(100000, 'a') + ", " + ofNumber(3, 'b'));
        for (Light each : Light.values()) System.out.println(ofLight(each, true) + " " + ofLight(each, false));
        try {
            sum(null);
        } catch (NullPointerException e) {
            System.out.println("null is refused");
        }
    }
}
