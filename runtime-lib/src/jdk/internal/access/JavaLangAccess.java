package jdk.internal.access;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ConcurrentHashMap;
import jdk.internal.loader.BootLoader;

/** What other packages of the JDK ask of java.lang. The names that begin with "unchecked" are those of JDK 25. */
public interface JavaLangAccess {
    JavaLangAccess INSTANCE = new JavaLangAccess() {};

    default <E extends Enum<E>> E[] getEnumConstantsShared(Class<E> type) {
        return type.getEnumConstantsShared();
    }

    default ConcurrentHashMap<?, ?> createOrGetClassLoaderValueMap(ClassLoader loader) {
        return BootLoader.getClassLoaderValueMap();
    }

    default Thread currentCarrierThread() {
        return Thread.currentThread();
    }

    default void setCause(Throwable throwable, Throwable cause) {
        Throwable.Serial.setCause(throwable, cause);
    }

    default String fastUUID(long low, long high) {
        StringBuilder text = new StringBuilder(36);
        for (int digit = 0; digit < 32; digit++) {
            if (digit >= 8 && digit <= 20 && digit % 4 == 0) text.append('-');
            text.append("0123456789abcdef".charAt((int) ((digit < 16 ? high : low) >>> 60 - 4 * digit) & 15));
        }
        return text.toString();
    }

    default String join(String prefix, String suffix, String delimiter, String[] elements, int count) {
        StringBuilder text = new StringBuilder(prefix);
        for (int i = 0; i < count; i++) text.append(i == 0 ? "" : delimiter).append(elements[i]);
        return text.append(suffix).toString();
    }

    default String concat(String prefix, Object value, String suffix) {
        return prefix + value + suffix;
    }

    default String newStringNoRepl(byte[] bytes, Charset charset) throws CharacterCodingException {
        return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    }

    default byte[] getBytesNoRepl(String text, Charset charset) throws CharacterCodingException {
        ByteBuffer encoded = charset.newEncoder().encode(CharBuffer.wrap(text));
        byte[] bytes = new byte[encoded.remaining()];
        encoded.get(bytes);
        return bytes;
    }

    default String newStringUTF8NoRepl(byte[] bytes, int offset, int count) {
        try {
            return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, offset, count)).toString();
        } catch (CharacterCodingException malformed) {
            throw new IllegalArgumentException("malformed input", malformed);
        }
    }

    default byte[] getBytesUTF8NoRepl(String text) {
        try {
            return getBytesNoRepl(text, StandardCharsets.UTF_8);
        } catch (CharacterCodingException malformed) {
            throw new IllegalArgumentException("malformed input", malformed);
        }
    }

    default void inflateBytesToChars(byte[] source, int from, char[] target, int to, int count) {
        for (int i = 0; i < count; i++) target[to + i] = (char) (source[from + i] & 0xff);
    }

    /** Copies up to the first byte that is not ASCII, and tells how many that were. */
    default int decodeASCII(byte[] source, int from, char[] target, int to, int count) {
        int ascii = uncheckedCountPositives(source, from, count);
        inflateBytesToChars(source, from, target, to, ascii);
        return ascii;
    }

    default int encodeASCII(char[] source, int from, byte[] target, int to, int count) {
        int done = 0;
        for (; done < count && source[from + done] < 0x80; done++) target[to + done] = (byte) source[from + done];
        return done;
    }

    default int countNonZeroAscii(String text) {
        int count = 0;
        while (count < text.length() && text.charAt(count) > 0 && text.charAt(count) < 0x80) count++;
        return count;
    }

    /** Two bytes to a character, the low one first. */
    default char uncheckedGetUTF16Char(byte[] bytes, int index) {
        return (char) (bytes[2 * index] & 0xff | bytes[2 * index + 1] << 8);
    }

    default void uncheckedPutCharUTF16(byte[] bytes, int index, int character) {
        bytes[2 * index] = (byte) character;
        bytes[2 * index + 1] = (byte) (character >> 8);
    }

    default int uncheckedCountPositives(byte[] bytes, int from, int count) {
        int done = 0;
        while (done < count && bytes[from + done] >= 0) done++;
        return done;
    }

    default String uncheckedNewStringNoRepl(byte[] bytes, Charset charset) throws CharacterCodingException {
        return newStringNoRepl(bytes, charset);
    }

    default byte[] uncheckedGetBytesNoRepl(String text, Charset charset) throws CharacterCodingException {
        return getBytesNoRepl(text, charset);
    }

    default void uncheckedInflateBytesToChars(byte[] source, int from, char[] target, int to, int count) {
        inflateBytesToChars(source, from, target, to, count);
    }

    default int uncheckedDecodeASCII(byte[] source, int from, char[] target, int to, int count) {
        return decodeASCII(source, from, target, to, count);
    }

    default int uncheckedEncodeASCII(char[] source, int from, byte[] target, int to, int count) {
        return encodeASCII(source, from, target, to, count);
    }
}
