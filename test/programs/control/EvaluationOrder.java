/** Side effects happen left to right, and a value read early does not see a later write. */
public class EvaluationOrder {
    static final StringBuilder LOG = new StringBuilder();
    static int counter;
    static long wideCounter;
    static int[] cells = new int[4];
    static EvaluationOrder current = new EvaluationOrder();
    int field;
    long wideField;

    static int note(int value) {
        LOG.append(value).append(',');
        return value;
    }

    static <T> T note(String name, T value) {
        LOG.append(name).append(',');
        return value;
    }

    static boolean test(int name, boolean value) {
        note(name);
        return value;
    }

    static void report(String name, long value) {
        System.out.println(name + " = " + value + " after " + LOG);
        LOG.setLength(0);
    }

    static int changeAll() {
        counter += 10;
        wideCounter += 1L << 32;
        cells[0] += 100;
        current.field += 1000;
        return 1;
    }

    static int replaceAll() {
        cells = new int[4];
        current = new EvaluationOrder();
        return 2;
    }

    int digits(int a, long b, int c) {
        return (int) (a * 100 + b * 10 + c);
    }

    static void locals(int i) {
        report("i++ + i++ * i--", i++ + i++ * i--);
        report("i + (i = 5) + i", i + (i = 5) * 10 + i);
        i = i++;
        i += i += i++;
        report("i", i);
        report("arguments", current.digits(i, i = 2, ++i));
        int[] a = {3, 2, 1, 0};
        a[i] = i = 0;
        a[i++] = a[i++] + a[i];
        a[a[0]] = a[0] = 1;
        report("elements", a[0] * 1000 + a[1] * 100 + a[2] * 10 + a[3]);
        int[] old = a;
        report("array first", a[(a = new int[] {7, 7})[0] - 6] + old.length);
        long x = 5, y = 9;
        x ^= y ^= x ^= y;
        report("xor swap", x * 100 + y);
    }

    static void memory() {
        report("static", counter + changeAll() + counter);
        report("long static", wideCounter - changeAll() - wideCounter);
        report("element", cells[0] * changeAll() - cells[0]);
        report("field", current.field - (changeAll() + current.field));
        counter += changeAll();
        cells[0] += changeAll();
        current.field -= changeAll();
        report("compound", counter + cells[0] + current.field);
        int[] oldCells = cells;
        cells[1] = replaceAll();
        EvaluationOrder oldObject = current;
        current.wideField += replaceAll();
        report("old targets", oldCells[1] * 1000 + cells[1] * 100 + oldObject.wideField * 10 + current.wideField);
        long[] wide = {1L << 40};
        report("chained", wide[0]++ + (current.wideField = wide[0] += wideCounter--) + current.wideField++);
    }

    static void operators() {
        report("right nested", note(1) - (note(2) - (note(3) - note(4) * note(5))));
        report("greater", note(1) > note(2) || (float) note(3) <= note(4) ? note(5) : note(6));
        report("shift", (long) note(1) << note(33));
        report("unused", note(1) * 0 + (note(2) & 0));
        report("short circuit", test(1, false) && test(2, true) || test(3, true) && !test(4, true) ? 1 : 0);
        report("full circuit", test(1, false) & test(2, true) | test(3, true) ^ test(4, false) ? 1 : 0);
        report("receiver", note("receiver", current).digits(note(1), note(2), note(3)));
        report("sizes", new int[note(1)][note(2)][note(3)].length + new int[] {note(4), note(5)}[note(0)]);
    }

    static long failing(int which, int[] none, EvaluationOrder nobody, int zero) {
        return switch (which) {
            case 0 -> note("array", none)[note(1)] = note(2);
            case 1 -> note("array", none)[note(1)] += note(2);
            case 2 -> cells[note(9)] = note(2);
            case 3 -> cells[note(9)] += note(2);
            case 4 -> nobody.field = note(1);
            case 5 -> nobody.field += note(1);
            case 6 -> nobody.digits(note(1), note(2), note(3));
            case 7 -> nobody.digits(note(1), 1 / zero, note(3));
            case 8 -> note(1) / zero + note(2);
            case 9 -> none[0] + 1 / zero;
            case 10 -> 1 / zero - (cells[9] - none.length);
            case 11 -> none[1 / zero];
            case 12 -> new int[note(-1)][note(2)].length;
            case 13 -> (counter = 1) + cells[-1] + (counter = 2);
            case 14 -> cells[9] = (counter = 3) % zero;
            case 15 -> 1 / zero * (counter = 4);
            default -> note("ignored", nobody).counter;
        };
    }

    public static void main(String[] args) {
        locals(args.length + 1);
        memory();
        operators();
        for (int which = 0; which <= 16; which++) {
            try {
                report("case " + which, failing(which, null, null, args.length));
            } catch (RuntimeException e) {
                report("case " + which + " " + e.getClass().getName(), counter);
            }
        }
    }
}
