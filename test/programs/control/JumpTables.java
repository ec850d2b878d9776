/** Switches dense enough for jump tables: at the ends of the int range, in a hot loop, and with objects kept over them. */
public class JumpTables {
    static final int MIN = Integer.MIN_VALUE, MAX = Integer.MAX_VALUE;

    static int clusters(int key) {
        return switch (key) {
            case MIN -> 1;
            case MIN + 1 -> 2;
            case MIN + 2 -> 3;
            case MIN + 3 -> 4;
            case MIN + 5 -> 5;
            case MIN + 6 -> 6;
            case MAX - 5 -> 7;
            case MAX - 4 -> 8;
            case MAX - 3 -> 9;
            case MAX - 2 -> 10;
            case MAX - 1 -> 11;
            case MAX -> 12;
            default -> 0;
        };
    }

    static long interpret(int[] program, int steps) {
        long sum = 1;
        int factor = 3;
        for (int step = 0; step < steps; step++) {
            try {
                switch (program[step % program.length]) {
                    case -2: sum += step; break;
                    case -1: sum *= factor;
                    case 0: factor++; break;
                    case 1: continue;
                    case 3: case 4: sum ^= sum >>> 7; break;
                    case 5: sum /= step % 5000; break;
                    case 6: factor = (int) sum; break;
                    case 7: if (step > steps - 20) return sum; break;
                    case 8: sum = -sum; break;
                    default: sum--;
                }
                sum += factor;
            } catch (ArithmeticException e) {
                factor += 11;
            }
        }
        return 0;
    }

    /** Each object is read only behind the table, so the collector must look there. */
    static String keep(int key) {
        StringBuilder first = new StringBuilder("first"), last = new StringBuilder("last");
        System.gc();
        String fresh = new StringBuilder("fresh").toString();
        switch (key) {
            case 0: return first.toString();
            case 1: return "one";
            case 2: return "two";
            case 3: return "three";
            case 4: return last.toString();
            default: return fresh;
        }
    }

    public static void main(String[] args) {
        for (int distance = -8; distance < 8; distance++) System.out.print(clusters(MIN + distance) + " ");
        System.out.println(clusters(0));
        System.out.println(interpret(new int[] {5, -3, -2, -1, 0, 1, 2, 3, 4, 6, 7, 8, 9, MIN, MAX, -1}, 40_000));
        for (int key = -1; key < 6; key++) System.out.println(keep(key));
    }
}
