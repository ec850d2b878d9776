package isaforge.text;

import isaforge.runtime.Machine;

/** The six character sets that every Java platform has. They are numbers, so that no class needs initialising. */
public final class Encoding {
    private Encoding() {}

    public static final int OTHER = -1;
    public static final int UTF_8 = 0;
    private static final int LATIN_1 = 1;
    private static final int ASCII = 2;
    private static final int UTF_16 = 3;
    private static final int UTF_16_BIG = 4;
    private static final int UTF_16_LITTLE = 5;

    private static final char BYTE_ORDER_MARK = 0xfeff;
    private static final char SWAPPED_MARK = 0xfffe;
    private static final char REPLACEMENT = 0xfffd;

    public static int find(String name) {
        char[] lower = name.toCharArray();
        for (int i = 0; i < lower.length; i++) {
            if (lower[i] >= 'A' && lower[i] <= 'Z') lower[i] += 'a' - 'A';
        }
        switch (new String(lower)) {
            case "utf-8", "utf8":
                return UTF_8;
            case "iso-8859-1", "iso8859-1", "iso8859_1", "iso_8859_1", "iso_8859-1", "8859_1", "latin1":
                return LATIN_1;
            case "us-ascii", "ascii":
                return ASCII;
            case "utf-16", "utf16", "utf_16":
                return UTF_16;
            case "utf-16be", "utf_16be":
                return UTF_16_BIG;
            case "utf-16le", "utf_16le":
                return UTF_16_LITTLE;
            default:
                return OTHER;
        }
    }

    public static byte[] encode(String text, int encoding) {
        byte[] bytes = new byte[encoding == UTF_8 ? 3 * text.length() : 2 * text.length() + 2];
        int size = encoding == UTF_16 && !text.isEmpty() ? put(BYTE_ORDER_MARK, bytes, 0, encoding) : 0;
        for (int i = 0; i < text.length(); ) {
            int codePoint = text.codePointAt(i);
            i += Utf16.width(codePoint);
            if (encoding == UTF_8) {
                size = Utf8.encode(codePoint, bytes, size);
            } else if (encoding < UTF_16) {
                bytes[size++] = (byte) (codePoint < (encoding == ASCII ? 0x80 : 0x100) ? codePoint : '?');
            } else if (Utf16.width(codePoint) == 2) {
                size = put(Utf16.high(codePoint), bytes, size, encoding);
                size = put(Utf16.low(codePoint), bytes, size, encoding);
            } else {
                size = put(Utf16.isSurrogate(codePoint) ? REPLACEMENT : codePoint, bytes, size, encoding);
            }
        }
        byte[] exact = new byte[size];
        Machine.copyWords(bytes, 0, exact, 0, size);
        return exact;
    }

    public static char[] decode(byte[] bytes, int offset, int count, int encoding) {
        Bounds.checkCount(offset, count, bytes.length);
        StringBuilder text = new StringBuilder(count);
        if (encoding == UTF_8) {
            Utf8.decode(bytes, offset, offset + count, text);
        } else if (encoding >= UTF_16) {
            decodeUtf16(bytes, offset, offset + count, encoding, text);
        } else {
            for (int i = offset; i < offset + count; i++) {
                text.append(bytes[i] < 0 && encoding == ASCII ? REPLACEMENT : (char) (bytes[i] & 0xff));
            }
        }
        char[] units = new char[text.length()];
        text.getChars(0, units.length, units, 0);
        return units;
    }

    private static void decodeUtf16(byte[] bytes, int index, int end, int encoding, StringBuilder text) {
        if (encoding == UTF_16 && index + 1 < end) {
            char first = get(bytes, index, encoding);
            if (first == SWAPPED_MARK) encoding = UTF_16_LITTLE;
            if (first == SWAPPED_MARK || first == BYTE_ORDER_MARK) index += 2;
        }
        for (; index + 1 < end; index += 2) {
            char unit = get(bytes, index, encoding);
            if (Utf16.isHigh(unit)) {
                if (index + 3 >= end) break;
                index += 2;
                char low = get(bytes, index, encoding);
                text.appendCodePoint(Utf16.isLow(low) ? Utf16.combine(unit, low) : REPLACEMENT);
            } else {
                text.append(Utf16.isLow(unit) ? REPLACEMENT : unit);
            }
        }
        if (index < end) text.append(REPLACEMENT);
    }

    private static int put(int unit, byte[] bytes, int index, int encoding) {
        int high = encoding == UTF_16_LITTLE ? 1 : 0;
        bytes[index + high] = (byte) (unit >> 8);
        bytes[index + 1 - high] = (byte) unit;
        return index + 2;
    }

    private static char get(byte[] bytes, int index, int encoding) {
        int high = encoding == UTF_16_LITTLE ? 1 : 0;
        return (char) (bytes[index + high] << 8 | bytes[index + 1 - high] & 0xff);
    }
}
