/** Dense, sparse, string and enum switches, with keys at the ends of the int range. */
public class Switches {
    static final int MIN = Integer.MIN_VALUE, MAX = Integer.MAX_VALUE;

    enum Planet { MERCURY, VENUS, EARTH, MARS }

    static int dense(int key) {
        int trail = 1;
        switch (key) {
            case -2: trail += 2;
            case -1: trail *= 3; break;
            case 1:
            case 2: return 40;
            default: trail -= 9;
            case 3: trail *= 5;
            case 5: trail += 100;
        }
        return trail;
    }

    static int denseAtTop(int key) {
        return switch (key) {
            case MAX - 3 -> 1;
            case MAX - 2 -> 2;
            case MAX - 1 -> 3;
            case MAX -> 4;
            default -> 0;
        };
    }

    static int denseAtBottom(int key) {
        return switch (key) {
            case MIN -> 1;
            case MIN + 1 -> 2;
            case MIN + 2 -> 3;
            case MIN + 3 -> 4;
            default -> 0;
        };
    }

    static int sparse(int key) {
        return switch (key) {
            case MIN -> 1;
            case -1000000 -> 2;
            case -2049, -2048 -> 3;
            case 0 -> 4;
            case 1, 2, 3, 4, 5, 6 -> 5 + key;
            case 14335 -> 12;
            case 14336 -> 13;
            case 65536 -> 14;
            case MAX -> 15;
            default -> 0;
        };
    }

    static int degenerate(int key) {
        switch (key++) { }
        switch (key) {
            default: key *= 2;
        }
        switch (key) {
            case 2, 4, 6:
            default:
        }
        int known = 3;
        switch (known) {
            case 2: return -1;
            case 3: key++;
            case 4: return key;
        }
        return -2;
    }

    static String narrowKeys(byte b, char c) {
        return switch (b) { case -128 -> "low"; case -1 -> "ones"; case 127 -> "high"; default -> "-"; }
                + switch (c) { case 0 -> "nul"; case '\uffff' -> "last"; default -> "-"; };
    }

    /** "Aa" and "BB" share a hash code, and so do their combinations. */
    static int strings(String key) {
        return switch (key) {
            case "Aa" -> 1;
            case "BB" -> 2;
            case "AaBB", "BBAa" -> 3;
            case "" -> 4;
            case "\0" -> 5;
            case "größe€" -> 6;
            default -> 0;
        };
    }

    static String enums(Planet planet) {
        switch (planet) {
            case MARS: return "red";
            case VENUS:
            case MERCURY: return "hot";
            default: return "home";
        }
    }

    /** The operands before the switch wait on the stack while it branches and loops. */
    static long insideExpression(int key, long base) {
        return base * 3 + key * switch (key % 4) {
            case 0 -> base++;
            case 1 -> {
                for (int i = 0; i < key; i++) base += i;
                yield base;
            }
            default -> key > 4 ? -base : 12 / key;
        } - base;
    }

    static int stateMachine(String input) {
        int state = 0, total = 0;
        scan:
        for (int i = 0; i < input.length(); i++) {
            switch (state) {
                case 0: state = input.charAt(i) % 4; continue;
                case 1: total += i; state = 2; break;
                case 2: if (total > 60) break scan;
                case 3: state = 0; total *= 2;
            }
            total++;
        }
        return total;
    }

    public static void main(String[] args) {
        for (int centre : new int[] {MIN, -1000000, -2048, -128, 0, 5, 127, 14335, 65536, MAX - 2}) {
            for (int step = -2; step <= 2; step++) {
                int key = centre + step;
                System.out.println(key + ": " + dense(key) + " " + denseAtTop(key) + " " + denseAtBottom(key) + " "
                        + sparse(key) + " " + degenerate(key) + " " + narrowKeys((byte) key, (char) key));
            }
        }
        for (String key : new String[] {"Aa", "BB", "C#", "AaBB", "BBAa", "AaAa", "", "\0", "größe€", null}) {
            try {
                System.out.println(strings(key == null ? null : new String(key.toCharArray())));
            } catch (NullPointerException e) {
                System.out.println("null key");
            }
        }
        for (Planet planet : Planet.values()) System.out.println(planet + " " + enums(planet));
        for (int key = 0; key < 8; key++) System.out.println(insideExpression(key, 1L << 35));
        System.out.println(stateMachine("a quick run through several states"));
    }
}
