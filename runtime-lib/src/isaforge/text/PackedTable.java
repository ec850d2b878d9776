package isaforge.text;

/** Unpacks the contents of a resource bundle. The linker's packed-tables.ts describes the format. */
public final class PackedTable {
    private static final int STRINGS = 0, STRING_ARRAYS = 1, OBJECTS = 2, NULL = 4, STRING = 5, REPEAT = 6;

    private final int[] words;
    private int position;
    private final Object[] earlier;
    private int count;

    private PackedTable(int[] words) {
        this.words = words;
        earlier = new Object[number()];
    }

    public static Object[][] unpack(int[] words) {
        return (Object[][]) new PackedTable(words).item();
    }

    private Object item() {
        int kind = number();
        if (kind == NULL) return null;
        int size = number();
        if (kind == REPEAT) return earlier[size];
        if (kind == STRING) {
            char[] text = new char[size];
            for (int i = 0; i < size; i++) text[i] = (char) number();
            return earlier[count++] = new String(text);
        }
        Object[] array = switch (kind) {
            case STRINGS -> new String[size];
            case STRING_ARRAYS -> new String[size][];
            case OBJECTS -> new Object[size];
            default -> new Object[size][];
        };
        earlier[count++] = array;
        for (int i = 0; i < size; i++) array[i] = item();
        return array;
    }

    private int number() {
        int number = 0;
        for (int shift = 0; ; shift += 7) {
            int unit = words[position >> 2] >> 8 * (position & 3);
            position++;
            number |= (unit & 0x7f) << shift;
            if ((unit & 0x80) == 0) return number;
        }
    }
}
