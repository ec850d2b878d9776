package java.lang;

import isaforge.text.Utf16;
import java.util.Arrays;
import java.util.stream.IntStream;

public interface CharSequence {
    int length();

    char charAt(int index);

    CharSequence subSequence(int start, int end);

    @Override
    String toString();

    default boolean isEmpty() {
        return length() == 0;
    }

    default IntStream chars() {
        int[] units = new int[length()];
        for (int i = 0; i < units.length; i++) units[i] = charAt(i);
        return Arrays.stream(units);
    }

    default IntStream codePoints() {
        int[] codePoints = new int[length()];
        int count = 0;
        for (int i = 0; i < codePoints.length; i += Utf16.width(codePoints[count++])) {
            codePoints[count] = Utf16.at(this, i);
        }
        return Arrays.stream(codePoints, 0, count);
    }

    static int compare(CharSequence left, CharSequence right) {
        int shared = Math.min(left.length(), right.length());
        for (int i = 0; i < shared; i++) {
            int difference = left.charAt(i) - right.charAt(i);
            if (difference != 0) return difference;
        }
        return left.length() - right.length();
    }
}
