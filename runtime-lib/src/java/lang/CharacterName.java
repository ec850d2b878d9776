package java.lang;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * Searches the JDK's list of names, which the linker unpacks. An index gives the length of each name in turn. A zero
 * before the length means that three bytes of code point follow; otherwise the code point is the next one.
 */
final class CharacterName {
    private static CharacterName instance;

    private final byte[] index;
    private final byte[] letters;

    private CharacterName(DataInputStream in) throws IOException {
        int size = in.readInt();
        // The numbers of blocks and names.
        in.skipBytes(2 * Integer.BYTES);
        in.readFully(index = new byte[in.readInt()]);
        in.readFully(letters = new byte[size - index.length]);
    }

    public static synchronized CharacterName getInstance() {
        try {
            if (instance == null) {
                instance =
                new CharacterName(new DataInputStream(String.class.getResourceAsStream("/unpacked/uniName")));
            }
            return instance;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public String getName(int codePoint) {
        for (Cursor cursor = new Cursor(); cursor.advance() && cursor.codePoint <= codePoint; ) {
            if (cursor.codePoint == codePoint) return new String(letters, 0, cursor.start, cursor.length);
        }
        return null;
    }

    public int getCodePoint(String name) {
        for (Cursor cursor = new Cursor(); cursor.advance(); ) {
            if (cursor.isAt(name)) return cursor.codePoint;
        }
        return -1;
    }

    private final class Cursor {
        private int position;
        int codePoint;
        int start;
        int length;

        boolean advance() {
            if (position == index.length) return false;
            start += length;
            length = next();
            if (length == 0) {
                length = next();
                codePoint = next() << 16 | next() << 8 | next();
            } else {
                codePoint++;
            }
            return true;
        }

        private int next() {
            return index[position++] & 0xff;
        }

        boolean isAt(String name) {
            if (name.length() != length) return false;
            for (int i = 0; i < length; i++) if (letters[start + i] != name.charAt(i)) return false;
            return true;
        }
    }
}
