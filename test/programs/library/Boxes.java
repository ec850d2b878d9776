/** The integer boxes, Boolean and Character. */
public class Boxes {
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
            case 0: return Integer.parseInt("-2147483648") + " " + Integer.parseInt("+7fffffff", 16);
            case 1: return Integer.parseInt("2147483648");
            case 2: return Integer.parseInt("");
            case 3: return Integer.parseInt("-");
            case 4: return Integer.parseInt(null);
            case 5: return Integer.parseInt("12", 2);
            case 6: return Integer.parseInt("1", 37);
            case 7: return Integer.parseInt("ab123", 2, 5, 10) + " " + Integer.parseInt("\u0664\u0662");
            case 8: return Integer.parseInt("ab1x3", 2, 5, 10);
            case 9:
                return Integer.parseUnsignedInt("4294967295") + " " + Long.parseUnsignedLong("18446744073709551615");
            case 10: return Integer.parseUnsignedInt("4294967296");
            case 11: return Long.parseUnsignedLong("18446744073709551616");
            case 12: return Long.parseLong("-9223372036854775808") + " " + Long.decode("-0x8000000000000000");
            case 13: return Long.parseLong("9223372036854775808");
            case 14: return Integer.decode("#ff") + " " + Integer.decode("017") + " " + Short.decode("-0X10");
            case 15: return Byte.parseByte("128");
            case 16: return Byte.decode("0x80");
            case 17:
                return Integer.toString(-255, 16) + " " + Integer.toHexString(-1) + " " + Integer.toBinaryString(5);
            case 18: return Long.toOctalString(-1) + " " + Long.toUnsignedString(-1) + " " + Long.toString(1L << 63, 2);
            case 19:
                return Integer.bitCount(-2) + " " + Long.numberOfLeadingZeros(1) + " " + Long.numberOfTrailingZeros(0);
            case 20: return Integer.reverse(6) + " " + Long.reverseBytes(258) + " " + Integer.rotateRight(3, 1);
            case 21: return Integer.highestOneBit(100) + " " + Long.divideUnsigned(-1, 3) + " " + Long.signum(-5);
            case 22:
                return (Integer.valueOf(127) == Integer.valueOf(127)) + " " + (Long.valueOf(128) == Long.valueOf(128));
            case 23: return (Byte.valueOf("-128") == Byte.valueOf("-128")) + " " + ((Character) 'a' == (Character) 'a');
            case 24: return Integer.valueOf(1).equals(1L) + " " + Long.valueOf(-1L << 40).hashCode() + " " + true;
            case 25: return Integer.valueOf(300).byteValue() + " " + Short.valueOf((short) 3).compareTo((short) 9);
            case 26: return Boolean.parseBoolean("tRUe") + " " + Boolean.valueOf("yes") + " " + Boolean.TRUE.hashCode();
            case 27: return Integer.getInteger("unset", 4) + " " + Boolean.getBoolean("unset");
            case 28: return int.class + " " + void.class + " " + boolean.class + " " + double.class + " " + char.class;
            case 29: return byte.class + " " + short.class + " " + long.class + " " + float.class;
            case 30: return Character.digit('z', 36) + " " + Character.forDigit(11, 16) + " " + Character.isDigit('x');
            case 31: return Character.toChars(0x110000);
            case 32:
                return categories(0, 0x600) + " " + categories(0x1ff0, 0x2190) + " " + categories(0x10400, 0x10450);
            default: throw new AssertionError(which);
        }
    }

    static int categories(int from, int to) {
        int hash = 0;
        for (int c = from; c < to; c++) {
            hash = hash * 31 + Character.getType(c) + Character.toUpperCase(c) * 7 + Character.toLowerCase(c);
            hash = hash * 31 + (Character.isLetter(c) ? 1 : 0) + (Character.isWhitespace(c) ? 2 : 0);
            hash = hash * 31 + (Character.isLowerCase(c) ? 1 : 0) + Character.getNumericValue(c);
        }
        return hash;
    }
}
