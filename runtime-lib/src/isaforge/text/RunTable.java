package isaforge.text;

/**
 * A function from code points to ints, held as runs of equal values. runtime-lib/tools/UnicodeTableWriter.java
 * explains the text from which it is built.
 */
final class RunTable {
    private static final char FIRST_DIGIT = '#';
    private static final int BASE = 46;

    private final boolean byParity;
    private final int[] starts;
    private final int[] values;

    RunTable(boolean byParity, int runs, String text) {
        this.byParity = byParity;
        starts = new int[runs + 1];
        values = new int[runs];
        int number = 0;
        for (int i = 0, count = 0; i < text.length(); i++) {
            int digit = text.charAt(i) - FIRST_DIGIT;
            number = number * BASE + digit % BASE;
            if (digit >= BASE) continue;
            int run = count >> 1;
            if ((count++ & 1) == 0) starts[run + 1] = starts[run] + number;
            else values[run] = number >>> 1 ^ -(number & 1);
            number = 0;
        }
    }

    /** 0 outside Unicode. */
    int get(int codePoint) {
        if (codePoint < 0 || codePoint > Character.MAX_CODE_POINT) return 0;
        int key = byParity ? (codePoint >> 1) + (codePoint & 1) * (Character.MAX_CODE_POINT + 1 >> 1) : codePoint;
        int low = 0;
        int high = values.length;
        while (high - low > 1) {
            int middle = low + high >> 1;
            if (starts[middle] <= key) low = middle;
            else high = middle;
        }
        return values[low];
    }
}
