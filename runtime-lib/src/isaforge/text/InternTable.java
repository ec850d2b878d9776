package isaforge.text;

import isaforge.runtime.Linked;

/** An open hash table of strings, which starts with the image's literals. */
public final class InternTable {
    private InternTable() {}

    private static String[] slots;
    private static int count;

    public static synchronized String intern(String text) {
        if (slots == null) rebuild(Linked.literals);
        int slot = slotOf(text);
        if (slots[slot] != null) return slots[slot];
        slots[slot] = text;
        if (++count > slots.length / 2) rebuild(slots);
        return text;
    }

    private static void rebuild(String[] entries) {
        int size = 16;
        while (size < 2 * entries.length) size *= 2;
        slots = new String[size];
        count = 0;
        for (String entry : entries) {
            if (entry == null) continue;
            slots[slotOf(entry)] = entry;
            count++;
        }
    }

    private static int slotOf(String text) {
        int mask = slots.length - 1;
        int hash = text.hashCode() * 0x9e3779b9;
        int slot = (hash ^ hash >>> 16) & mask;
        while (slots[slot] != null && !slots[slot].equals(text)) slot = slot + 1 & mask;
        return slot;
    }
}
