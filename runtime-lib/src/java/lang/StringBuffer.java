package java.lang;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamField;
import java.io.Serializable;

/** A StringBuilder behind a lock. */
public final class StringBuffer implements Serializable, Comparable<StringBuffer>, CharSequence, Appendable {
    private StringBuilder builder;

    public StringBuffer() {
        builder = new StringBuilder();
    }

    public StringBuffer(int capacity) {
        builder = new StringBuilder(capacity);
    }

    public StringBuffer(String text) {
        builder = new StringBuilder(text);
    }

    public StringBuffer(CharSequence text) {
        builder = new StringBuilder(text);
    }

    @Override
    public synchronized int length() {
        return builder.length();
    }

    public synchronized int capacity() {
        return builder.capacity();
    }

    public synchronized void ensureCapacity(int wanted) {
        builder.ensureCapacity(wanted);
    }

    public synchronized void trimToSize() {
        builder.trimToSize();
    }

    public synchronized void setLength(int wanted) {
        builder.setLength(wanted);
    }

    @Override
    public synchronized char charAt(int index) {
        return builder.charAt(index);
    }

    public synchronized void setCharAt(int index, char unit) {
        builder.setCharAt(index, unit);
    }

    public synchronized int codePointAt(int index) {
        return builder.codePointAt(index);
    }

    public synchronized int codePointBefore(int index) {
        return builder.codePointBefore(index);
    }

    public synchronized int codePointCount(int start, int end) {
        return builder.codePointCount(start, end);
    }

    public synchronized int offsetByCodePoints(int index, int distance) {
        return builder.offsetByCodePoints(index, distance);
    }

    public synchronized void getChars(int start, int end, char[] target, int offset) {
        builder.getChars(start, end, target, offset);
    }

    public synchronized StringBuffer append(String text) {
        builder.append(text);
        return this;
    }

    @Override
    public synchronized StringBuffer append(char unit) {
        builder.append(unit);
        return this;
    }

    @Override
    public synchronized StringBuffer append(CharSequence text) {
        builder.append(text);
        return this;
    }

    @Override
    public synchronized StringBuffer append(CharSequence text, int start, int end) {
        builder.append(text, start, end);
        return this;
    }

    public synchronized StringBuffer append(char[] added) {
        builder.append(added);
        return this;
    }

    public synchronized StringBuffer append(char[] added, int offset, int count) {
        builder.append(added, offset, count);
        return this;
    }

    public synchronized StringBuffer appendCodePoint(int codePoint) {
        builder.appendCodePoint(codePoint);
        return this;
    }

    public synchronized StringBuffer append(Object value) {
        builder.append(value);
        return this;
    }

    public synchronized StringBuffer append(StringBuffer value) {
        builder.append(value);
        return this;
    }

    public synchronized StringBuffer append(boolean value) {
        builder.append(value);
        return this;
    }

    public synchronized StringBuffer append(int value) {
        builder.append(value);
        return this;
    }

    public synchronized StringBuffer append(long value) {
        builder.append(value);
        return this;
    }

    public synchronized StringBuffer append(float value) {
        builder.append(value);
        return this;
    }

    public synchronized StringBuffer append(double value) {
        builder.append(value);
        return this;
    }

    public synchronized StringBuffer repeat(int codePoint, int count) {
        builder.repeat(codePoint, count);
        return this;
    }

    public synchronized StringBuffer repeat(CharSequence text, int count) {
        builder.repeat(text, count);
        return this;
    }

    public synchronized StringBuffer insert(int offset, String text) {
        builder.insert(offset, text);
        return this;
    }

    public synchronized StringBuffer insert(int offset, CharSequence text) {
        builder.insert(offset, text);
        return this;
    }

    public synchronized StringBuffer insert(int offset, CharSequence text, int start, int end) {
        builder.insert(offset, text, start, end);
        return this;
    }

    public synchronized StringBuffer insert(int offset, char[] added, int start, int count) {
        builder.insert(offset, added, start, count);
        return this;
    }

    public synchronized StringBuffer insert(int offset, Object value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer insert(int offset, char[] value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer insert(int offset, boolean value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer insert(int offset, char value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer insert(int offset, int value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer insert(int offset, long value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer insert(int offset, float value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer insert(int offset, double value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer replace(int start, int end, String text) {
        builder.replace(start, end, text);
        return this;
    }

    public synchronized StringBuffer delete(int start, int end) {
        builder.delete(start, end);
        return this;
    }

    public synchronized StringBuffer deleteCharAt(int index) {
        builder.deleteCharAt(index);
        return this;
    }

    public synchronized StringBuffer reverse() {
        builder.reverse();
        return this;
    }

    public synchronized int indexOf(String part) {
        return builder.indexOf(part);
    }

    public synchronized int indexOf(String part, int from) {
        return builder.indexOf(part, from);
    }

    public synchronized int lastIndexOf(String part) {
        return builder.lastIndexOf(part);
    }

    public synchronized int lastIndexOf(String part, int from) {
        return builder.lastIndexOf(part, from);
    }

    public synchronized String substring(int start) {
        return builder.substring(start);
    }

    public synchronized String substring(int start, int end) {
        return builder.substring(start, end);
    }

    @Override
    public synchronized CharSequence subSequence(int start, int end) {
        return builder.subSequence(start, end);
    }

    @Override
    public synchronized int compareTo(StringBuffer other) {
        return builder.compareTo(other.builder);
    }

    @Override
    public synchronized String toString() {
        return builder.toString();
    }

    static final class Serial {
        static final ObjectStreamField[] serialPersistentFields = {
            new ObjectStreamField("value", char[].class),
            new ObjectStreamField("count", int.class),
            new ObjectStreamField("shared", boolean.class),
        };
    }

    private synchronized void writeObject(ObjectOutputStream out) throws IOException {
        ObjectOutputStream.PutField fields = out.putFields();
        fields.put("value", builder.serialUnits());
        fields.put("count", builder.length());
        out.writeFields();
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        ObjectInputStream.GetField fields = in.readFields();
        builder = StringBuilder.ofSerialUnits((char[]) fields.get("value", null), fields.get("count", 0));
    }
}
