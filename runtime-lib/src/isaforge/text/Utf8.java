package isaforge.text;

public final class Utf8 {
    private Utf8() {}

    public static final int MAX_BYTES = 4;
    private static final char REPLACEMENT = 0xfffd;

    /** Stores a code point, or '?' for half a surrogate pair, and gives the index after it. */
    public static int encode(int codePoint, byte[] target, int index) {
        if (Utf16.isSurrogate(codePoint)) codePoint = '?';
        if (codePoint < 0x80) {
            target[index] = (byte) codePoint;
            return index + 1;
        }
        int trailing = codePoint < 0x800 ? 1 : codePoint < 0x10000 ? 2 : 3;
        target[index++] = (byte) (0xff80 >> trailing | codePoint >> 6 * trailing);
        while (--trailing >= 0) target[index++] = (byte) (0x80 | codePoint >> 6 * trailing & 0x3f);
        return index;
    }

    /** Each broken sequence, as far as it could have been valid, becomes one replacement character. */
    static void decode(byte[] bytes, int index, int end, StringBuilder text) {
        while (index < end) {
            int lead = bytes[index++] & 0xff;
            if (lead < 0xc2 || lead > 0xf4) {
                text.append(lead < 0x80 ? (char) lead : REPLACEMENT);
                continue;
            }
            int missing = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
            int codePoint = lead & 0x3f >> missing;
            // The second byte's range rules out overlong forms and values beyond Unicode.
            int min = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
            int max = lead == 0xf4 ? 0x8f : 0xbf;
            for (; missing > 0 && index < end; missing--, index++) {
                int next = bytes[index] & 0xff;
                if (next < min || next > max) break;
                codePoint = codePoint << 6 | next & 0x3f;
                min = 0x80;
                max = 0xbf;
            }
            text.appendCodePoint(missing > 0 || Utf16.isSurrogate(codePoint) ? REPLACEMENT : codePoint);
        }
    }
}
