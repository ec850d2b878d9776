package isaforge.format;

/** A number without its sign, as decimal digits. It rounds halves up. */
final class Decimal {
    /** Without leading zeros, and so empty for zero. */
    private String digits;
    /** The number of digits before the point, which may be negative or more than there are. */
    private int point;

    /** From the text of a double or BigDecimal. */
    Decimal(String text) {
        int letter = text.indexOf('E');
        int end = letter < 0 ? text.length() : letter;
        int dot = text.indexOf('.');
        String all = dot < 0 ? text.substring(0, end) : text.substring(0, dot).concat(text.substring(dot + 1, end));
        int first = 0;
        while (first < all.length() && all.charAt(first) <= '0') first++;
        digits = all.substring(first);
        point = (dot < 0 ? end : dot) - first + (letter < 0 ? 0 : Integer.parseInt(text.substring(letter + 1)));
        if (digits.isEmpty()) point = 1;
    }

    /** The power of ten of the first digit. */
    int exponent() {
        return point - 1;
    }

    void roundTo(long count) {
        if (count >= digits.length()) return;
        if (count < 0 || digits.charAt((int) count) < '5') {
            digits = digits.substring(0, (int) Math.max(count, 0));
            return;
        }
        int last = (int) count - 1;
        while (last >= 0 && digits.charAt(last) == '9') last--;
        if (last < 0) point++;
        digits = last < 0 ? "1" : digits.substring(0, last) + (char) (digits.charAt(last) + 1);
    }

    String fixed(int places) {
        roundTo((long) point + places);
        return (point > 0 ? slice(0, point) : "0") + (places > 0 ? "." : "") + slice(point, point + places);
    }

    /** Without its exponent, which rounding may change. */
    String significand(int places) {
        roundTo(places + 1L);
        return slice(0, 1) + (places > 0 ? "." : "") + slice(1, places + 1);
    }

    private String slice(int from, int to) {
        StringBuilder text = new StringBuilder();
        for (int i = from; i < to; i++) text.append(i >= 0 && i < digits.length() ? digits.charAt(i) : '0');
        return text.toString();
    }
}
