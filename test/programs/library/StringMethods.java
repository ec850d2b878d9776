/** Searching, slicing, comparing and converting strings. */
public class StringMethods {
    public static void main(String[] arguments) {
        for (int i = 0; i < 47; i++) {
            try {
                System.out.println(i + ": " + evaluate(i));
            } catch (Throwable thrown) {
                System.out.println(i + " throws " + thrown);
            }
        }
    }

    static Object evaluate(int which) throws Throwable {
        switch (which) {
            case 0: return "hello".charAt(1);
            case 1: return "hello".charAt(5);
            case 2: return "hello".charAt(-1);
            case 3: return "hello".substring(1, 3) + "hello".substring(5) + "hello".subSequence(0, 1);
            case 4: return "hello".substring(3, 2);
            case 5: return "hello".substring(6);
            case 6: return new String(new char[] {'a', 'b', 'c'}, 1, 2);
            case 7: return new String(new char[3], 2, 2);
            case 8: return new String(new byte[3], -1, 2);
            case 9: return units(new String(new int[] {65, 0x1f600}, 0, 2));
            case 10: return new String(new int[] {0x110000}, 0, 1);
            case 11:
                "hello".getChars(1, 4, new char[2], 0);
                return "done";
            case 12:
                "hello".getChars(1, 9, new char[9], 0);
                return "done";
            case 13: return "hello".hashCode() + " " + "".hashCode() + " " + "polygenelubricants".hashCode();
            case 14:
                return "abc".compareTo("abd") + " " + "abc".compareTo("a") + " " + "aBc".compareToIgnoreCase("AbE");
            case 15: return "abc".equals(new String("abc")) + " " + "abc".equals(null) + " " + "abc".equals("abd");
            case 16: return "abc".equalsIgnoreCase("ABC") + " " + "abc".contentEquals(new StringBuilder("abc"));
            case 17: return "banana".indexOf('a', 2) + " " + "banana".lastIndexOf('a', 4) + " " + "banana".indexOf('z');
            case 18:
                return "banana".indexOf("na", -5) + " " + "banana".lastIndexOf("na") + " " + "banana".indexOf("", 9);
            case 19: return "banana".lastIndexOf("", -1) + " " + "banana".lastIndexOf("") + " " + "a".contains("ab");
            case 20: return "banana".startsWith("nan", 2) + " " + "banana".endsWith("ana") + " " + "a".endsWith("ba");
            case 21: return "banana".regionMatches(true, 1, "xANA", 1, 3) + " " + "a".regionMatches(1, "b", 0, -1);
            case 22: return "a\ud83d\ude00b".indexOf(0x1f600) + " " + "a\ud83d\ude00b".codePointCount(0, 4);
            case 23: return "a\ud83d\ude00b".codePointAt(1) + " " + "a\ud83d\ude00b".codePointBefore(3);
            case 24: return "a\ud83d\ude00b".offsetByCodePoints(0, 2);
            case 25: return "abc".offsetByCodePoints(0, 4);
            case 26: return "abc".codePointAt(3);
            case 27: return "abc".codePointBefore(0);
            case 28: return "banana".replace('a', 'o') + "banana".replace("ana", "-") + "ab".replace("", ".");
            case 29:
                return "a.b.c".replaceAll("\\.", "[$0]") + "a  b c".replaceFirst("\\s+", "_") + "123".matches("\\d+");
            case 30: return list("a,b,,c,,".split(",")) + list("a,b,,c,,".split(",", -1)) + list("a,b,c".split(",", 2));
            case 31:
                return list("".split(",")) + list(",".split(",")) + list("abc".split("")) + list(" a  b".split(" +"));
            case 32:
                return "[" + " \t a b \n".trim() + "|" + "\u2003a\u2003".strip() + "|" + " a ".stripLeading() + "]";
            case 33: return " \n".isBlank() + " " + "".isEmpty() + " " + "ab".repeat(3) + "ab".concat("cd");
            case 34: return "ab".repeat(-1);
            case 35: return "MiXed 1".toUpperCase() + "MiXed 1".toLowerCase();
            case 36:
                return units("stra\u00dfe \u00ff\u0149".toUpperCase())
                        + units("\u039f\u03a3 \u03a3\u0130".toLowerCase());
            case 37: return "a\n b".indent(2) + "  a\n   b".stripIndent() + "a\\tb\\101".translateEscapes();
            case 38: return "\\q".translateEscapes();
            case 39: return bytes("a\u00e9\u20ac\ud83d\ude00\ud83d".getBytes("UTF-8"));
            case 40: return bytes("a\u00e9\u20ac".getBytes("ISO-8859-1")) + bytes("a\u00e9".getBytes("US-ASCII"));
            case 41:
                return bytes("a\u20ac".getBytes("UTF-16")) + bytes("a".getBytes("UTF-16LE")) + bytes("az".getBytes());
            case 42: return units(new String(new byte[] {97, -61, -87, -30, -126, 98, -1}, "utf8"));
            case 43: return "a".getBytes("no-such-set");
            case 44: return (new String("literal").intern() == "literal") + " " + (new String("literal") == "literal");
            case 45: return "x".repeat(7).intern() == "x".repeat(7).intern();
            case 46:
                return String.valueOf((Object) null) + String.valueOf(new char[] {'c'}) + String.valueOf(-1L << 63);
            default: throw new AssertionError(which);
        }
    }

    static String units(CharSequence text) {
        StringBuilder result = new StringBuilder();
        for (int i = 0; i < text.length(); i++) result.append(Integer.toHexString(text.charAt(i))).append(' ');
        return result.toString();
    }

    static String list(String[] parts) {
        return parts.length + " [" + String.join("|", parts) + "]";
    }

    static String bytes(byte[] bytes) {
        return units(new String(bytes, 0));
    }
}
