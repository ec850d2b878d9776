/** StringBuilder and StringBuffer. */
public class Builders {
    public static void main(String[] arguments) {
        for (int i = 0; i < 33; i++) {
            try {
                System.out.println(i + ": " + evaluate(i));
            } catch (Throwable thrown) {
                System.out.println(i + " throws " + thrown);
            }
        }
    }

    static Object evaluate(int which) throws Throwable {
        switch (which) {
            case 0: return abc().append(1).append(-2L).append('c').append(true).append(1.5f).append(2.5).append(abc());
            case 1: return abc().append((String) null).append((Object) null).append((CharSequence) null, 1, 3);
            case 2: return abc().append(new char[] {'x', 'y', 'z'}, 1, 2).append(new StringBuffer("!"));
            case 3: return abc().append(new char[3], 2, 2);
            case 4: return abc().append("xyz", 2, 1);
            case 5: return abc().insert(0, 1).insert(4, 'x').insert(2, "--").insert(1, 2.5).insert(0, (String) null);
            case 6: return abc().insert(1, "wxyz", 1, 3).insert(0, new char[] {'p', 'q'}, 1, 1);
            case 7: return abc().insert(4, "x");
            case 8: return abc().insert(1, new char[2], 1, 2);
            case 9: return abc().insert(1, "xy", 1, 3);
            case 10: return abc().delete(1, 99) + " " + abc().deleteCharAt(0) + " " + abc().replace(1, 2, "long");
            case 11: return abc().delete(2, 1);
            case 12: return abc().deleteCharAt(3);
            case 13: return abc().replace(4, 5, "");
            case 14: return abc().charAt(3);
            case 15:
                abc().setCharAt(-1, 'x');
                return "done";
            case 16: return abc().codePointAt(3);
            case 17: return abc().codePointBefore(0);
            case 18: return abc().substring(1) + abc().subSequence(0, 2);
            case 19: return abc().substring(2, 4);
            case 20:
                abc().getChars(0, 3, new char[2], 0);
                return "done";
            case 21:
                abc().getChars(0, 4, new char[9], 0);
                return "done";
            case 22: return units(abc().appendCodePoint(0x1f600).append('\udc00').reverse());
            case 23: return abc().appendCodePoint(-1);
            case 24:
                return abc().append("abc").indexOf("bc", 2) + " " + abc().lastIndexOf("b") + " " + abc().indexOf("cd");
            case 25: return resized(3) + " " + resized(20) + " " + resized(99);
            case 26: return resized(-1);
            case 27: return new StringBuilder(-1);
            case 28: return new StringBuilder().capacity() + " " + abc().append("x".repeat(17)).capacity();
            case 29:
                return abc().compareTo(new StringBuilder("abd")) + " " + abc().equals(abc()) + " " + abc().isEmpty();
            case 30:
                return new StringBuffer("abc").append(1).insert(0, 'x').reverse().deleteCharAt(1).replace(0, 1, "yz");
            case 31: return new StringBuffer("abc").charAt(7);
            case 32: return ((Appendable) abc()).append('d').append("efg", 0, 2);
            default: throw new AssertionError(which);
        }
    }

    static String units(CharSequence text) {
        StringBuilder result = new StringBuilder();
        for (int i = 0; i < text.length(); i++) result.append(Integer.toHexString(text.charAt(i))).append(' ');
        return result.toString();
    }

    static StringBuilder abc() {
        return new StringBuilder("abc");
    }

    static String resized(int length) {
        StringBuilder text = abc();
        text.setLength(1);
        text.setLength(length);
        return units(text) + text.capacity();
    }
}
