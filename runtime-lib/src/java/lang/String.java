package java.lang;

import isaforge.runtime.Machine;
import isaforge.text.Bounds;
import isaforge.text.Casing;
import isaforge.text.Charsets;
import isaforge.text.Digits;
import isaforge.text.Encoding;
import isaforge.text.InternTable;
import isaforge.text.Lines;
import isaforge.text.LiteralPattern;
import isaforge.text.TextDefaults;
import isaforge.text.Utf16;
import java.io.Serializable;
import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Formatter;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Some methods have a private twin that takes a CharSequence for the pattern or the name of the character set. The
 * linker calls the twin where that is a constant which needs none of the JDK's classes.
 */
public final class String implements Serializable, Comparable<String>, CharSequence {
    /** The linker fills this in for literals. */
    final char[] value;
    /** 0 until it is computed. */
    private int hash;

    static final class Statics {
        static final Comparator<String> CASE_INSENSITIVE_ORDER = new CaseInsensitiveComparator();
    }

    /** It has the name of the JDK's class, since a stream may hold it. */
    public static final class CaseInsensitiveComparator implements Comparator<String>, Serializable {
        @Override
        public int compare(String left, String right) {
            return Casing.compareFolded(left, right);
        }

        private Object readResolve() {
            return Statics.CASE_INSENSITIVE_ORDER;
        }
    }

    public String() {
        value = new char[0];
    }

    public String(String original) {
        value = original.value;
    }

    public String(char[] units) {
        this(units, 0, units.length);
    }

    public String(char[] units, int offset, int count) {
        Bounds.checkCount(offset, count, units.length);
        value = new char[count];
        Machine.copyWords(units, offset, value, 0, count);
    }

    public String(int[] codePoints, int offset, int count) {
        Bounds.checkCount(offset, count, codePoints.length);
        StringBuilder text = new StringBuilder(count);
        for (int i = offset; i < offset + count; i++) {
            if (!Character.isValidCodePoint(codePoints[i])) throw new IllegalArgumentException(valueOf(codePoints[i]));
            text.appendCodePoint(codePoints[i]);
        }
        value = text.toString().value;
    }

    public String(byte[] bytes) {
        this(bytes, 0, bytes.length);
    }

    public String(byte[] bytes, int offset, int count) {
        value = Encoding.decode(bytes, offset, count, Encoding.UTF_8);
    }

    public String(byte[] bytes, String charset) throws UnsupportedEncodingException {
        this(bytes, 0, bytes.length, charset);
    }

    public String(byte[] bytes, int offset, int count, String charset) throws UnsupportedEncodingException {
        int encoding = Encoding.find(charset);
        value = encoding == Encoding.OTHER
                ? Charsets.decode(bytes, offset, count, Charsets.named(charset))
                : Encoding.decode(bytes, offset, count, encoding);
    }

    private String(byte[] bytes, CharSequence charset) {
        this(bytes, 0, bytes.length, charset);
    }

    private String(byte[] bytes, int offset, int count, CharSequence charset) {
        value = Encoding.decode(bytes, offset, count, Encoding.find(charset.toString()));
    }

    public String(byte[] bytes, Charset charset) {
        this(bytes, 0, bytes.length, charset);
    }

    public String(byte[] bytes, int offset, int count, Charset charset) {
        value = Charsets.decode(bytes, offset, count, charset);
    }

    public String(byte[] lowBytes, int highByte) {
        this(lowBytes, highByte, 0, lowBytes.length);
    }

    public String(byte[] lowBytes, int highByte, int offset, int count) {
        Bounds.checkCount(offset, count, lowBytes.length);
        value = new char[count];
        for (int i = 0; i < count; i++) value[i] = (char) (highByte << 8 | lowBytes[offset + i] & 0xff);
    }

    public String(StringBuilder text) {
        this(text.toString());
    }

    public String(StringBuffer text) {
        this(text.toString());
    }

    /** A string whose units the caller fills in before anybody else sees it. */
    private String(int length) {
        value = new char[length];
    }

    public static String valueOf(Object object) {
        return object == null ? "null" : object.toString();
    }

    public static String valueOf(char[] units) {
        return new String(units);
    }

    public static String valueOf(char[] units, int offset, int count) {
        return new String(units, offset, count);
    }

    public static String copyValueOf(char[] units) {
        return new String(units);
    }

    public static String copyValueOf(char[] units, int offset, int count) {
        return new String(units, offset, count);
    }

    public static String valueOf(boolean value) {
        return value ? "true" : "false";
    }

    public static String valueOf(char unit) {
        String text = new String(1);
        text.value[0] = unit;
        return text;
    }

    public static String valueOf(int value) {
        return Digits.of(value);
    }

    public static String valueOf(long value) {
        return Digits.of(value, 10);
    }

    public static String valueOf(float value) {
        return Float.toString(value);
    }

    public static String valueOf(double value) {
        return Double.toString(value);
    }

    public static String format(String format, Object... arguments) {
        return new Formatter().format(format, arguments).toString();
    }

    public static String format(Locale locale, String format, Object... arguments) {
        return new Formatter(locale).format(format, arguments).toString();
    }

    public String formatted(Object... arguments) {
        return format(this, arguments);
    }

    public static String join(CharSequence delimiter, CharSequence... parts) {
        String separator = delimiter.toString();
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < parts.length; i++) text.append(i == 0 ? "" : separator).append(parts[i]);
        return text.toString();
    }

    public static String join(CharSequence delimiter, Iterable<? extends CharSequence> parts) {
        String separator = delimiter.toString();
        StringBuilder text = new StringBuilder();
        String before = "";
        for (CharSequence part : parts) {
            text.append(before).append(part);
            before = separator;
        }
        return text.toString();
    }

    @Override
    public int length() {
        return value.length;
    }

    @Override
    public boolean isEmpty() {
        return value.length == 0;
    }

    @Override
    public char charAt(int index) {
        if (index < 0 || index >= value.length) throw new StringIndexOutOfBoundsException(index);
        return value[index];
    }

    public int codePointAt(int index) {
        Bounds.checkIndex(index, value.length);
        return Utf16.at(this, index);
    }

    public int codePointBefore(int index) {
        if (index < 1 || index > value.length) throw new StringIndexOutOfBoundsException(index);
        return Utf16.before(this, index);
    }

    public int codePointCount(int begin, int end) {
        return Character.codePointCount(this, begin, end);
    }

    public int offsetByCodePoints(int index, int distance) {
        return Character.offsetByCodePoints(this, index, distance);
    }

    public void getChars(int begin, int end, char[] target, int offset) {
        Bounds.checkRange("begin", begin, end, value.length);
        Bounds.checkCount(offset, end - begin, target.length);
        Machine.copyWords(value, begin, target, offset, end - begin);
    }

    public char[] toCharArray() {
        return new String(value).value;
    }

    public void getBytes(int begin, int end, byte[] target, int offset) {
        Bounds.checkRange("begin", begin, end, value.length);
        Bounds.checkCount(offset, end - begin, target.length);
        for (int i = begin; i < end; i++) target[offset++] = (byte) value[i];
    }

    public byte[] getBytes() {
        return Encoding.encode(this, Encoding.UTF_8);
    }

    public byte[] getBytes(String charset) throws UnsupportedEncodingException {
        int encoding = Encoding.find(charset);
        return encoding == Encoding.OTHER ? getBytes(Charsets.named(charset)) : Encoding.encode(this, encoding);
    }

    private byte[] getBytes(CharSequence charset) {
        return Encoding.encode(this, Encoding.find(charset.toString()));
    }

    public byte[] getBytes(Charset charset) {
        return Charsets.encode(this, charset);
    }

    @Override
    public boolean equals(Object other) {
        return this == other || other instanceof String that && value.length == that.value.length && startsWith(that);
    }

    public boolean contentEquals(CharSequence other) {
        return value.length == other.length() && CharSequence.compare(this, other) == 0;
    }

    public boolean contentEquals(StringBuffer other) {
        return equals(other.toString());
    }

    public boolean equalsIgnoreCase(String other) {
        return other != null && value.length == other.value.length && compareToIgnoreCase(other) == 0;
    }

    @Override
    public int hashCode() {
        int sum = hash;
        if (sum == 0) {
            for (char unit : value) sum = 31 * sum + unit;
            hash = sum;
        }
        return sum;
    }

    @Override
    public int compareTo(String other) {
        char[] left = value;
        char[] right = other.value;
        int shared = left.length < right.length ? left.length : right.length;
        for (int i = 0; i < shared; i++) {
            if (left[i] != right[i]) return left[i] - right[i];
        }
        return left.length - right.length;
    }

    public int compareToIgnoreCase(String other) {
        return Casing.compareFolded(this, other);
    }

    public boolean regionMatches(int offset, String other, int otherOffset, int count) {
        if (!holds(offset, count) || !other.holds(otherOffset, count)) return false;
        char[] left = value;
        char[] right = other.value;
        for (int i = 0; i < count; i++) {
            if (left[offset + i] != right[otherOffset + i]) return false;
        }
        return true;
    }

    public boolean regionMatches(boolean ignoreCase, int offset, String other, int otherOffset, int count) {
        if (!ignoreCase || count <= 0) return regionMatches(offset, other, otherOffset, count);
        if (!holds(offset, count) || !other.holds(otherOffset, count)) return false;
        return substring(offset, offset + count).equalsIgnoreCase(other.substring(otherOffset, otherOffset + count));
    }

    private boolean holds(int offset, int count) {
        return offset >= 0 && count <= value.length - offset;
    }

    public boolean startsWith(String prefix, int offset) {
        char[] units = value;
        char[] wanted = prefix.value;
        if (offset < 0 || wanted.length > units.length - offset) return false;
        for (int i = 0; i < wanted.length; i++) {
            if (units[offset + i] != wanted[i]) return false;
        }
        return true;
    }

    public boolean startsWith(String prefix) {
        return startsWith(prefix, 0);
    }

    public boolean endsWith(String suffix) {
        return startsWith(suffix, value.length - suffix.value.length);
    }

    public boolean contains(CharSequence part) {
        return indexOf(part.toString()) >= 0;
    }

    public int indexOf(int codePoint) {
        return indexOf(codePoint, 0);
    }

    public int indexOf(int codePoint, int from) {
        if (codePoint > Character.MAX_VALUE && isSupplementary(codePoint)) return indexOf(pairOf(codePoint), from);
        char[] units = value;
        for (int i = from < 0 ? 0 : from; i < units.length; i++) {
            if (units[i] == codePoint) return i;
        }
        return -1;
    }

    public int indexOf(int codePoint, int begin, int end) {
        int index = substring(begin, end).indexOf(codePoint);
        return index < 0 ? index : begin + index;
    }

    public int lastIndexOf(int codePoint) {
        return lastIndexOf(codePoint, value.length);
    }

    public int lastIndexOf(int codePoint, int from) {
        if (isSupplementary(codePoint)) return lastIndexOf(pairOf(codePoint), from);
        for (int i = Math.min(from, value.length - 1); i >= 0; i--) {
            if (value[i] == codePoint) return i;
        }
        return -1;
    }

    private static boolean isSupplementary(int codePoint) {
        return codePoint >= Character.MIN_SUPPLEMENTARY_CODE_POINT && codePoint <= Character.MAX_CODE_POINT;
    }

    private static String pairOf(int codePoint) {
        return new String(new char[] {Utf16.high(codePoint), Utf16.low(codePoint)});
    }

    public int indexOf(String part) {
        return indexOf(part, 0);
    }

    public int indexOf(String part, int from) {
        return part.firstIn(value, value.length, from);
    }

    public int indexOf(String part, int begin, int end) {
        Bounds.checkRange("begin", begin, end, value.length);
        return part.firstIn(value, end, begin);
    }

    public int lastIndexOf(String part) {
        return lastIndexOf(part, value.length);
    }

    public int lastIndexOf(String part, int from) {
        return part.lastIn(value, value.length, from);
    }

    /** Where this string first occurs within the first `length` units. Builders search with it too. */
    int firstIn(char[] units, int length, int from) {
        for (int i = Math.min(Math.max(from, 0), length); i <= length - value.length; i++) {
            if (occursAt(units, i)) return i;
        }
        return -1;
    }

    int lastIn(char[] units, int length, int from) {
        for (int i = Math.min(from, length - value.length); i >= 0; i--) {
            if (occursAt(units, i)) return i;
        }
        return -1;
    }

    private boolean occursAt(char[] units, int offset) {
        for (char unit : value) {
            if (units[offset++] != unit) return false;
        }
        return true;
    }

    public String substring(int begin) {
        return substring(begin, value.length);
    }

    public String substring(int begin, int end) {
        if (begin < 0 || begin >= end || end > value.length) {
            Bounds.checkRange("begin", begin, end, value.length);
            return value.length == 0 ? this : "";
        }
        if (end - begin == value.length) return this;
        String part = new String(end - begin);
        Machine.copyWords(value, begin, part.value, 0, end - begin);
        return part;
    }

    @Override
    public CharSequence subSequence(int begin, int end) {
        return substring(begin, end);
    }

    public String concat(String tail) {
        if (tail.isEmpty()) return this;
        String joined = new String(value.length + tail.value.length);
        Machine.copyWords(value, 0, joined.value, 0, value.length);
        Machine.copyWords(tail.value, 0, joined.value, value.length, tail.value.length);
        return joined;
    }

    public String repeat(int count) {
        if (count < 0) throw new IllegalArgumentException("count is negative: " + count);
        if (count == 1) return this;
        if (count == 0 || isEmpty()) return "";
        if (count > Integer.MAX_VALUE / value.length) {
            throw new OutOfMemoryError("Required length exceeds implementation limit");
        }
        String repeated = new String(count * value.length);
        for (int i = 0; i < count; i++) Machine.copyWords(value, 0, repeated.value, i * value.length, value.length);
        return repeated;
    }

    public String replace(char old, char replacement) {
        if (old == replacement || indexOf(old) < 0) return this;
        String result = new String(value.length);
        for (int i = 0; i < value.length; i++) result.value[i] = value[i] == old ? replacement : value[i];
        return result;
    }

    public String replace(CharSequence old, CharSequence replacement) {
        return LiteralPattern.replace(this, old.toString(), replacement.toString());
    }

    public boolean matches(String regex) {
        LiteralPattern literal = LiteralPattern.tryParse(regex);
        return literal != null ? literal.matches(this) : Pattern.matches(regex, this);
    }

    private boolean matches(CharSequence regex) {
        return new LiteralPattern(regex.toString()).matches(this);
    }

    public String replaceFirst(String regex, String replacement) {
        LiteralPattern literal = LiteralPattern.tryParse(regex);
        if (literal != null) return literal.replace(this, replacement, 1);
        return Pattern.compile(regex).matcher(this).replaceFirst(replacement);
    }

    private String replaceFirst(CharSequence regex, String replacement) {
        return new LiteralPattern(regex.toString()).replace(this, replacement, 1);
    }

    public String replaceAll(String regex, String replacement) {
        LiteralPattern literal = LiteralPattern.tryParse(regex);
        if (literal != null) return literal.replace(this, replacement, Integer.MAX_VALUE);
        return Pattern.compile(regex).matcher(this).replaceAll(replacement);
    }

    private String replaceAll(CharSequence regex, String replacement) {
        return new LiteralPattern(regex.toString()).replace(this, replacement, Integer.MAX_VALUE);
    }

    public String[] split(String regex) {
        return split(regex, 0);
    }

    private String[] split(CharSequence regex) {
        return split(regex, 0);
    }

    public String[] split(String regex, int limit) {
        LiteralPattern literal = LiteralPattern.tryParse(regex);
        return literal != null ? literal.split(this, limit) : Pattern.compile(regex).split(this, limit);
    }

    private String[] split(CharSequence regex, int limit) {
        return new LiteralPattern(regex.toString()).split(this, limit);
    }

    public String toLowerCase() {
        return Casing.toLower(this, TextDefaults.language);
    }

    public String toUpperCase() {
        return Casing.toUpper(this, TextDefaults.language);
    }

    public String toLowerCase(Locale locale) {
        return Casing.toLower(this, locale.getLanguage());
    }

    public String toUpperCase(Locale locale) {
        return Casing.toUpper(this, locale.getLanguage());
    }

    public String trim() {
        int begin = 0;
        int end = value.length;
        while (begin < end && value[begin] <= ' ') begin++;
        while (begin < end && value[end - 1] <= ' ') end--;
        return substring(begin, end);
    }

    public String strip() {
        return stripLeading().stripTrailing();
    }

    public String stripLeading() {
        return substring(Lines.indentation(this));
    }

    public String stripTrailing() {
        int end = value.length;
        while (end > 0 && Character.isWhitespace(value[end - 1])) end--;
        return substring(0, end);
    }

    public boolean isBlank() {
        return Lines.indentation(this) == value.length;
    }

    public Stream<String> lines() {
        return Arrays.stream(Lines.of(this));
    }

    public String indent(int columns) {
        return Lines.indent(this, columns);
    }

    public String stripIndent() {
        return Lines.stripIndent(this);
    }

    public String translateEscapes() {
        return Lines.translateEscapes(this);
    }

    public <R> R transform(Function<? super String, ? extends R> function) {
        return function.apply(this);
    }

    public String intern() {
        return InternTable.intern(this);
    }

    @Override
    public String toString() {
        return this;
    }
}
