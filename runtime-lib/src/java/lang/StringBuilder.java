package java.lang;

import isaforge.runtime.Machine;
import isaforge.text.Bounds;
import isaforge.text.Utf16;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.StreamCorruptedException;

public final class StringBuilder implements Serializable, Comparable<StringBuilder>, CharSequence, Appendable {
    private static final int SPARE_CAPACITY = 16;

    private char[] units;
    private int length;

    public StringBuilder() {
        this(SPARE_CAPACITY);
    }

    public StringBuilder(int capacity) {
        units = new char[capacity];
    }

    public StringBuilder(String text) {
        this(text.length() + SPARE_CAPACITY);
        append(text);
    }

    public StringBuilder(CharSequence text) {
        this(text.length() + SPARE_CAPACITY);
        append(text);
    }

    @Override
    public int length() {
        return length;
    }

    public int capacity() {
        return units.length;
    }

    public void ensureCapacity(int wanted) {
        if (wanted <= units.length) return;
        int doubled = 2 * units.length + 2;
        reallocate(wanted > doubled ? wanted : doubled);
    }

    public void trimToSize() {
        if (length < units.length) reallocate(length);
    }

    private void reallocate(int capacity) {
        char[] moved = new char[capacity];
        Machine.copyWords(units, 0, moved, 0, length);
        units = moved;
    }

    public void setLength(int wanted) {
        if (wanted < 0) throw new StringIndexOutOfBoundsException(wanted);
        ensureCapacity(wanted);
        for (int i = length; i < wanted; i++) units[i] = 0;
        length = wanted;
    }

    @Override
    public char charAt(int index) {
        Bounds.checkIndex(index, length);
        return units[index];
    }

    public void setCharAt(int index, char unit) {
        Bounds.checkIndex(index, length);
        units[index] = unit;
    }

    public int codePointAt(int index) {
        return Utf16.at(this, index);
    }

    public int codePointBefore(int index) {
        if (index < 1 || index > length) throw new StringIndexOutOfBoundsException(index);
        return Utf16.before(this, index);
    }

    public int codePointCount(int start, int end) {
        return Character.codePointCount(this, start, end);
    }

    public int offsetByCodePoints(int index, int distance) {
        return Character.offsetByCodePoints(this, index, distance);
    }

    public void getChars(int start, int end, char[] target, int offset) {
        Bounds.checkRange("start", start, end, length);
        Bounds.checkArgumentRange(offset, offset + end - start, target.length);
        Machine.copyWords(units, start, target, offset, end - start);
    }

    public StringBuilder append(String text) {
        char[] added = (text == null ? "null" : text).value;
        if (added.length > units.length - length) ensureCapacity(length + added.length);
        Machine.copyWords(added, 0, units, length, added.length);
        length += added.length;
        return this;
    }

    @Override
    public StringBuilder append(char unit) {
        if (length == units.length) ensureCapacity(length + 1);
        units[length++] = unit;
        return this;
    }

    @Override
    public StringBuilder append(CharSequence text) {
        return text == null ? append("null") : append(text, 0, text.length());
    }

    @Override
    public StringBuilder append(CharSequence text, int start, int end) {
        if (text == null) text = "null";
        Bounds.checkArgumentRange(start, end, text.length());
        if (text instanceof String string) return append(string.value, start, end - start);
        ensureCapacity(length + end - start);
        for (int i = start; i < end; i++) append(text.charAt(i));
        return this;
    }

    public StringBuilder append(char[] added) {
        return append(added, 0, added.length);
    }

    public StringBuilder append(char[] added, int offset, int count) {
        Bounds.checkArgumentRange(offset, offset + count, added.length);
        ensureCapacity(length + count);
        Machine.copyWords(added, offset, units, length, count);
        length += count;
        return this;
    }

    public StringBuilder appendCodePoint(int codePoint) {
        return codePoint >>> 16 == 0 ? append((char) codePoint) : append(Character.toChars(codePoint));
    }

    public StringBuilder append(Object value) {
        return append(String.valueOf(value));
    }

    public StringBuilder append(StringBuffer value) {
        return append(String.valueOf(value));
    }

    public StringBuilder append(boolean value) {
        return append(String.valueOf(value));
    }

    public StringBuilder append(int value) {
        if (value < 0) return append(String.valueOf(value));
        int end = length + 1;
        for (int rest = value; rest >= 10; rest /= 10) end++;
        if (end > units.length) ensureCapacity(end);
        char[] text = units;
        for (int at = end - 1; at >= length; at--, value /= 10) text[at] = (char) ('0' + value % 10);
        length = end;
        return this;
    }

    public StringBuilder append(long value) {
        return append(String.valueOf(value));
    }

    public StringBuilder append(float value) {
        return append(String.valueOf(value));
    }

    public StringBuilder append(double value) {
        return append(String.valueOf(value));
    }

    public StringBuilder repeat(int codePoint, int count) {
        return repeat(Character.toString(codePoint), count);
    }

    public StringBuilder repeat(CharSequence text, int count) {
        return append(String.valueOf(text).repeat(count));
    }

    public StringBuilder insert(int offset, String text) {
        Bounds.checkOffset(offset, length);
        return replace(offset, offset, text == null ? "null" : text);
    }

    public StringBuilder insert(int offset, CharSequence text) {
        return text == null ? insert(offset, "null") : insert(offset, text, 0, text.length());
    }

    public StringBuilder insert(int offset, CharSequence text, int start, int end) {
        Bounds.checkOffset(offset, length);
        return insert(offset, new StringBuilder().append(text, start, end).toString());
    }

    public StringBuilder insert(int offset, char[] added, int start, int count) {
        Bounds.checkOffset(offset, length);
        Bounds.checkRange("start", start, start + count, added.length);
        return insert(offset, new String(added, start, count));
    }

    public StringBuilder insert(int offset, Object value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, char[] value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, boolean value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, char value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, int value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, long value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, float value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, double value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder replace(int start, int end, String text) {
        if (end > length) end = length;
        Bounds.checkRange("start", start, end, length);
        char[] added = text.value;
        int tail = length - end;
        ensureCapacity(start + added.length + tail);
        Machine.copyWords(units, end, units, start + added.length, tail);
        Machine.copyWords(added, 0, units, start, added.length);
        length = start + added.length + tail;
        return this;
    }

    public StringBuilder delete(int start, int end) {
        return replace(start, end, "");
    }

    public StringBuilder deleteCharAt(int index) {
        Bounds.checkIndex(index, length);
        return delete(index, index + 1);
    }

    /** Surrogate pairs keep their order. */
    public StringBuilder reverse() {
        for (int left = 0, right = length - 1; left < right; left++, right--) swap(left, right);
        for (int i = 0; i + 1 < length; i++) {
            if (Utf16.isLow(units[i]) && Utf16.isHigh(units[i + 1])) swap(i, ++i);
        }
        return this;
    }

    private void swap(int left, int right) {
        char unit = units[left];
        units[left] = units[right];
        units[right] = unit;
    }

    public int indexOf(String part) {
        return indexOf(part, 0);
    }

    public int indexOf(String part, int from) {
        return part.firstIn(units, length, from);
    }

    public int lastIndexOf(String part) {
        return lastIndexOf(part, length);
    }

    public int lastIndexOf(String part, int from) {
        return part.lastIn(units, length, from);
    }

    public String substring(int start) {
        return substring(start, length);
    }

    public String substring(int start, int end) {
        Bounds.checkRange("start", start, end, length);
        return new String(units, start, end - start);
    }

    @Override
    public CharSequence subSequence(int start, int end) {
        return substring(start, end);
    }

    @Override
    public int compareTo(StringBuilder other) {
        return CharSequence.compare(this, other);
    }

    @Override
    public String toString() {
        return new String(units, 0, length);
    }

    /** The text, followed by zeros up to the capacity. */
    char[] serialUnits() {
        char[] copy = new char[units.length];
        getChars(0, length, copy, 0);
        return copy;
    }

    static StringBuilder ofSerialUnits(char[] units, int length) throws StreamCorruptedException {
        if (length < 0 || length > units.length) throw new StreamCorruptedException("count value invalid");
        return new StringBuilder(units.length).append(units, 0, length);
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        out.writeInt(length);
        out.writeObject(serialUnits());
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        int count = in.readInt();
        units = ofSerialUnits((char[]) in.readObject(), count).units;
        length = count;
    }
}
