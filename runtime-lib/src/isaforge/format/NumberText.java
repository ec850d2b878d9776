package isaforge.format;

import isaforge.math.Ieee;
import isaforge.text.Digits;
import isaforge.text.NumberStyle;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;

/** The conversions d, o, x, e, f, g and a. */
final class NumberText {
    private NumberText() {}

    private static final int DEFAULT_PRECISION = 6;
    private static final int FRACTION_HEX_DIGITS = 13;

    static String integer(Specifier specifier, Object argument, Locale locale) {
        int radix = specifier.conversion == 'd' ? 10 : specifier.conversion == 'o' ? 8 : 16;
        String text;
        if (argument instanceof BigInteger big) {
            text = big.toString(radix);
        } else {
            long mask = maskOf(specifier, argument);
            long value = ((Number) argument).longValue();
            if (radix != 10) specifier.refuseFlags("( +");
            text = radix == 10 ? String.valueOf(value) : Digits.ofBits(value & mask, radix == 8 ? 3 : 4);
        }
        boolean isNegative = text.charAt(0) == '-';
        String digits = isNegative ? text.substring(1) : text;
        if (radix == 10) return signed(specifier, isNegative, "", localized(specifier, digits, locale));
        return signed(specifier, isNegative, !specifier.has('#') ? "" : radix == 8 ? "0" : "0x", digits);
    }

    private static long maskOf(Specifier specifier, Object argument) {
        if (argument instanceof Integer) return 0xffffffffL;
        if (argument instanceof Long) return -1;
        if (argument instanceof Short) return 0xffff;
        if (argument instanceof Byte) return 0xff;
        throw specifier.mismatch(argument);
    }

    static String real(Specifier specifier, Object argument, Locale locale) {
        if (argument instanceof BigDecimal big && specifier.conversion != 'a') {
            return signed(specifier, big.signum() < 0, "", decimal(specifier, big.toString(), locale));
        }
        if (!(argument instanceof Double || argument instanceof Float)) throw specifier.mismatch(argument);
        double value = ((Number) argument).doubleValue();
        if (value != value) return "NaN";
        boolean isNegative = Ieee.isNegative(value);
        double size = isNegative ? -value : value;
        if (!Ieee.isFinite(size)) return sign(specifier, isNegative) + "Infinity" + closing(specifier, isNegative);
        if (specifier.conversion == 'a') return signed(specifier, isNegative, "0x", hex(size, specifier.precision));
        return signed(specifier, isNegative, "", decimal(specifier, String.valueOf(size), locale));
    }

    private static String decimal(Specifier specifier, String text, Locale locale) {
        Decimal number = new Decimal(text);
        int places = specifier.precision == Specifier.ABSENT ? DEFAULT_PRECISION : specifier.precision;
        boolean isFixed = specifier.conversion == 'f';
        if (specifier.conversion == 'g') {
            int count = Math.max(places, 1);
            number.roundTo(count);
            isFixed = number.exponent() >= -4 && number.exponent() < count;
            places = count - 1 - (isFixed ? number.exponent() : 0);
        }
        String digits = isFixed ? number.fixed(places) : number.significand(places);
        digits = localized(specifier, places == 0 && specifier.has('#') ? digits + "." : digits, locale);
        if (isFixed) return digits;
        int exponent = number.exponent();
        return digits + (exponent < 0 ? "e-" : "e+") + zeroPadded(String.valueOf(Math.abs(exponent)), 2);
    }

    private static String hex(double size, int precision) {
        int places = precision == 0 ? 1 : precision;
        String text;
        if (size == 0 || places == Specifier.ABSENT || places >= FRACTION_HEX_DIGITS) {
            text = Double.toHexString(size).substring(2);
        } else {
            // Subnormal values are normalised first.
            int exponent = size < 1 ? Math.getExponent(size * 0x1p64) - 64 : Math.getExponent(size);
            long rounded = (long) Math.rint(Math.scalb(size, 4 * places - exponent));
            if (rounded >> 4 * places > 1) {
                rounded >>= 1;
                exponent++;
            }
            text = "1." + Digits.ofBits(rounded, 4).substring(1) + "p" + exponent;
        }
        int letter = text.indexOf('p');
        return text.substring(0, letter) + "0".repeat(Math.max(places + 2 - letter, 0)) + text.substring(letter);
    }

    private static String localized(Specifier specifier, String digits, Locale locale) {
        if (locale == null && !specifier.has(',')) return digits;
        NumberStyle style = NumberStyle.of(locale);
        StringBuilder text = new StringBuilder(digits.replace('.', style.point));
        int dot = digits.indexOf('.');
        for (int i = (dot < 0 ? digits.length() : dot) - 3; i > 0 && specifier.has(','); i -= 3) {
            text.insert(i, style.grouping);
        }
        return text.toString();
    }

    private static String signed(Specifier specifier, boolean isNegative, String prefix, String digits) {
        String before = sign(specifier, isNegative).concat(prefix);
        String after = closing(specifier, isNegative);
        if (specifier.has('0')) digits = zeroPadded(digits, specifier.width - before.length() - after.length());
        return before.isEmpty() ? digits : before + digits + after;
    }

    private static String sign(Specifier specifier, boolean isNegative) {
        if (isNegative) return specifier.has('(') ? "(" : "-";
        return specifier.has('+') ? "+" : specifier.has(' ') ? " " : "";
    }

    private static String closing(Specifier specifier, boolean isNegative) {
        return isNegative && specifier.has('(') ? ")" : "";
    }

    static String zeroPadded(String digits, int width) {
        return width > digits.length() ? "0".repeat(width - digits.length()).concat(digits) : digits;
    }
}
