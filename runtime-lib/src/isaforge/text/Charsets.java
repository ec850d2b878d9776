package isaforge.text;

import isaforge.runtime.Linked;
import java.io.UnsupportedEncodingException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import sun.nio.cs.IBM437;
import sun.nio.cs.IBM850;
import sun.nio.cs.ISO_8859_15;
import sun.nio.cs.ISO_8859_2;
import sun.nio.cs.KOI8_R;
import sun.nio.cs.MS1250;
import sun.nio.cs.MS1251;
import sun.nio.cs.MS1252;
import sun.nio.cs.UTF_32;
import sun.nio.cs.UTF_32BE;
import sun.nio.cs.UTF_32LE;

/** The character sets that can be found by name. */
public final class Charsets {
    private Charsets() {}

    private static final class Known {
        static final Charset[] ALL = {
            StandardCharsets.UTF_8, StandardCharsets.ISO_8859_1, StandardCharsets.US_ASCII, StandardCharsets.UTF_16,
            StandardCharsets.UTF_16BE, StandardCharsets.UTF_16LE, new UTF_32(), new UTF_32BE(), new UTF_32LE(),
            new MS1250(), new MS1251(), new MS1252(), new ISO_8859_2(), new ISO_8859_15(), new KOI8_R(), new IBM437(),
            new IBM850()
        };
    }

    /** These have large tables, so they are made only when a name is not among the others. */
    private static final class Added {
        static final Object[] ALL = Linked.charsets();
    }

    public static Charset[] all() {
        Charset[] all = new Charset[Known.ALL.length + Added.ALL.length];
        System.arraycopy(Known.ALL, 0, all, 0, Known.ALL.length);
        System.arraycopy(Added.ALL, 0, all, Known.ALL.length, Added.ALL.length);
        return all;
    }

    /** Null if there is none. */
    public static Charset find(String name) {
        Charset known = findAmong(Known.ALL, name);
        return known != null ? known : findAmong(Added.ALL, name);
    }

    private static Charset findAmong(Object[] charsets, String name) {
        for (Object charset : charsets) {
            if (((Charset) charset).name().equalsIgnoreCase(name)) return (Charset) charset;
        }
        for (Object charset : charsets) {
            for (String alias : ((Charset) charset).aliases()) {
                if (alias.equalsIgnoreCase(name)) return (Charset) charset;
            }
        }
        return null;
    }

    public static Charset named(String name) throws UnsupportedEncodingException {
        Charset charset = find(Objects.requireNonNull(name, "charsetName"));
        if (charset == null) throw new UnsupportedEncodingException(name);
        return charset;
    }

    public static char[] decode(byte[] bytes, int offset, int count, Charset charset) {
        int encoding = Encoding.find(charset.name());
        if (encoding != Encoding.OTHER) return Encoding.decode(bytes, offset, count, encoding);
        Bounds.checkCount(offset, count, bytes.length);
        try {
            return charset.newDecoder()
                    .onMalformedInput(CodingErrorAction.REPLACE)
                    .onUnmappableCharacter(CodingErrorAction.REPLACE)
                    .decode(ByteBuffer.wrap(bytes, offset, count))
                    .toString()
                    .toCharArray();
        } catch (CharacterCodingException impossible) {
            throw new Error(impossible);
        }
    }

    public static byte[] encode(String text, Charset charset) {
        int encoding = Encoding.find(charset.name());
        if (encoding != Encoding.OTHER) return Encoding.encode(text, encoding);
        try {
            return bytesOf(charset.newEncoder()
                    .onMalformedInput(CodingErrorAction.REPLACE)
                    .onUnmappableCharacter(CodingErrorAction.REPLACE)
                    .encode(CharBuffer.wrap(text.toCharArray())));
        } catch (CharacterCodingException impossible) {
            throw new Error(impossible);
        }
    }

    private static byte[] bytesOf(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(bytes);
        return bytes;
    }
}
