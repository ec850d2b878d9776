import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Formattable;
import java.util.Formatter;
import java.util.Locale;

/** Every conversion of Formatter with many flags and arguments, its errors, and the digits of floats. */
public class Formatting {
    static void show(String format, Object... arguments) {
        try {
            System.out.print(String.format(format, arguments) + "|");
        } catch (IllegalArgumentException refused) {
            System.out.print(refused.getClass().getSimpleName() + ": " + refused.getMessage() + "|");
        }
    }

    static void cross(String formats, Object... arguments) {
        for (String format : formats.split(";")) {
            System.out.print(format + " -> ");
            for (Object argument : arguments) show(format, argument);
            System.out.println();
        }
    }

    public static void main(String[] args) {
        Formattable custom =
                (formatter, flags, width, precision) -> formatter.format("<%d %d %d>", flags, width, precision);
        cross("%s;%-7S;%7.2s;%#s;%b;%.2B;%c;%3C", "stra\u00dfe", null, true, 'x', 0x1f600, -1, (byte) 97);
        cross("%h;%8H", "text", null, -5);
        cross("%s;%-#9.3S", custom);
        cross("%d;%,d;%+08d;%(,012d;% d;%-6d;%x;%#010X;%#o;%+x;%(o", 0, -1234567, (byte) -1, (short) -2, Long.MIN_VALUE,
                new BigInteger("-123456789012345678901234"), null, 1.5);
        cross("%f;%.0f;%#.0f;%,.2f;%(012.1f;%+e;%.0e;%#.0E;%g;%.0g;%,.10G;%a;%.1a;%.3A;%.15a;%012a", 0.0, -0.0, 0.5,
                0.05, 999999.5, -1234567.891, 9.9999e-5, 1e21, 0.1f, Double.MIN_VALUE, Double.NaN, -1 / 0.0, 1.999, 7);
        cross("%f;%.0f;%,.2f;%(012.1f;%e;%.2e;%g;%a", new BigDecimal("-1234.565"), new BigDecimal("1E+10"),
                new BigDecimal("0.000012345"), BigDecimal.ZERO, new BigDecimal("99.996"));
        for (char field : "HIklMSLNpzZsQBbhAaCYyjmdeRTrDFc".toCharArray()) {
            cross("%t" + field + ";%-12T" + field, 0L, 951827696789L, -1L, -12219292800001L, -70000000000000L);
        }
        cross("%;%q;%D;%.s;%-s;%0d;%--3d;%+ d;%+ X;%-03d;%.2d;%#d;%,x;%,e;%#g;"
                + "%(a;%2n;%-%;%+%;%5%;%-5%;%.1%;%t;%tq;%.1tY;"
                + "%#tY;%2$s;%<s;%0$s;%s %s;%99999999999d;%1$s %<s %s;%05s;%.1c;%\u00e9;%-10!;%#b;%tY;%n", 1);
        show("%s %s", (Object[]) null);
        System.out.printf("%n%2$s %1$s %s%n", "a", "b").format(Locale.ROOT, "%,d%n", 1 << 20);
        for (Locale locale : new Locale[] {null, Locale.UK, Locale.GERMANY, Locale.FRANCE, Locale.ITALY,
                Locale.JAPAN}) {
            System.out.println(String.format(locale, "%,.2f %,d %e", 1234567.891, -98765, 1.5));
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Formatter formatter = new Formatter(new PrintStream(bytes));
        System.out.println(formatter.format("%3d%%", 5).locale() + " " + bytes + " " + "%s!".formatted(1));
        formatter.close();
        try {
            formatter.flush();
        } catch (IllegalStateException closed) {
            System.out.println(closed);
        }
        Locale.setDefault(Locale.GERMANY);
        System.out.printf("%.1f %s%n", 2.25, Locale.getDefault(Locale.Category.FORMAT));
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
        System.out.printf("%S %s %s%n", "iris", "IRIS".toLowerCase(), "IRIS".toLowerCase(Locale.ROOT));
        System.out.println(0x1p-44 + " " + 2e23 + " " + 2e-3 + " " + 0x1p-27f + " " + 1.0E10f + " " + 0.1 * 3);
    }
}
