import isaforge.math.Ieee;
import isaforge.runtime.Remainder;
import isaforge.text.Casing;
import isaforge.text.Encoding;
import isaforge.text.FloatParser;
import isaforge.text.FloatPrinter;
import isaforge.text.Lines;
import isaforge.text.LiteralPattern;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;

/**
 * Compares the library, whose java.lang classes have been moved to isaforge.math, with the JDK on seeded inputs.
 * Arguments: a subject and a number of rounds. Prints the first differences, then the number of comparisons.
 */
public class Differences {
    private static final Random RANDOM = new Random(1);
    /** Where Math may differ from StrictMath, and by how many ulps. StrictMath's log10 can be over one ulp off. */
    private static final Map<String, Integer> SLACK =
            Map.of("sin", 1, "cos", 1, "tan", 1, "exp", 1, "log", 1, "pow", 1, "log10", 2);
    private static final double[] EDGES = {
        0, 1, 2, 3, 0.5, 1.5, 2.5, 10, 1e23, 0x1p52, 0x1p53, 0x1p63, 709.78, 710.4, 745.1, Math.PI, Math.PI / 2,
        0.49999999999999994, 0x1.6ac5b262ca1ffp849, Double.MIN_VALUE, Double.MIN_NORMAL, Double.MAX_VALUE,
        Float.MIN_VALUE, Float.MIN_NORMAL, Float.MAX_VALUE, Double.POSITIVE_INFINITY,
    };

    private static long comparisons;
    private static int differences;

    public static void main(String[] arguments) throws Exception {
        int rounds = Integer.parseInt(arguments[1]);
        switch (arguments[0]) {
            case "math" -> staticMethods("Math", StrictMath.class, rounds);
            case "strict" -> staticMethods("StrictMath", StrictMath.class, rounds);
            case "estimates" -> {
                for (int i = 0; i < rounds; i++) estimates(anyDouble(), anyDouble());
            }
            case "boxes" -> {
                for (Class<?> box : new Class<?>[] {Byte.class, Short.class, Integer.class, Long.class, Boolean.class,
                    Float.class, Double.class}) {
                    staticMethods(box.getSimpleName(), box, rounds);
                }
            }
            case "characters" -> characters(rounds);
            case "floats" -> {
                for (int i = 0; i < rounds; i++) floats();
            }
            case "text" -> {
                for (int i = 0; i < rounds; i++) text();
            }
            default -> throw new IllegalArgumentException(arguments[0]);
        }
        System.out.println(comparisons + " comparisons");
    }

    private static void expect(boolean same, Object... context) {
        comparisons++;
        if (!same && differences++ < 40) System.out.println(Arrays.deepToString(context));
    }

    private static void compare(Callable<Object> ours, Callable<Object> theirs, Object... context) {
        String actual = Arrays.deepToString(new Object[] {outcome(ours)});
        String expected = Arrays.deepToString(new Object[] {outcome(theirs)});
        expect(actual.equals(expected), context, actual, expected);
    }

    /** Messages change from one JDK to the next, so only those of JDK 17 are compared. */
    private static Object outcome(Callable<Object> action) {
        try {
            return action.call();
        } catch (Exception caught) {
            Throwable thrown = caught instanceof InvocationTargetException ? caught.getCause() : caught;
            return Runtime.version().feature() == 17 ? thrown.toString() : "an exception";
        }
    }

    private static void staticMethods(String name, Class<?> jdk, int rounds) throws Exception {
        for (Method ours : Class.forName("isaforge.math." + name).getDeclaredMethods()) {
            Class<?>[] types = ours.getParameterTypes();
            boolean plain = Arrays.stream(types).allMatch(type -> type.isPrimitive() || type == String.class);
            if (ours.getModifiers() != (Modifier.PUBLIC | Modifier.STATIC) || !plain || types.length == 0) continue;
            // The floats subject covers printing, in which JDKs before 19 are not always shortest.
            if ((jdk == Float.class || jdk == Double.class) && ours.getName().matches("toString|valueOf|parse.*")) {
                continue;
            }
            boolean keepsNanSign = name.equals("Math") && ours.getName().equals("copySign");
            Method theirs = (keepsNanSign ? Math.class : jdk).getMethod(ours.getName(), types);
            int slack = name.equals("Math") ? SLACK.getOrDefault(ours.getName(), 0) : 0;
            for (int i = 0; i < rounds; i++) {
                Object[] values = Arrays.stream(types).map(Differences::any).toArray();
                if (ours.getName().equals("parseUnsignedLong")) {
                    // For long invalid text, the JDK's message quotes only a part of it.
                    Object actual = outcome(() -> ours.invoke(null, values));
                    Object expected = outcome(() -> theirs.invoke(null, values));
                    expect(expected instanceof Long ? expected.equals(actual) : actual instanceof String, ours, values);
                } else if (slack == 0) {
                    compare(() -> ours.invoke(null, values), () -> theirs.invoke(null, values), ours, values);
                } else {
                    double actual = (Double) ours.invoke(null, values);
                    double expected = (Double) theirs.invoke(null, values);
                    long distance = Double.doubleToLongBits(actual) - Double.doubleToLongBits(expected);
                    expect(distance >= -slack && distance <= slack, ours, values, actual, expected);
                }
            }
        }
    }

    /** The quick estimates must never change what a function gives. */
    private static void estimates(double x, double y) {
        double[][] pairs = isaforge.math.BothWays.results(x, y);
        for (int function = 0; function < pairs.length; function++) {
            expect(Double.compare(pairs[function][0], pairs[function][1]) == 0, function, x, y, pairs[function]);
        }
    }

    private static Object any(Class<?> type) {
        long bits = RANDOM.nextInt(4) == 0 ? (1L << RANDOM.nextInt(64)) - RANDOM.nextInt(2) : RANDOM.nextLong();
        long whole = RANDOM.nextInt(3) == 0 ? RANDOM.nextInt(42) - 3 : bits >> RANDOM.nextInt(2) * RANDOM.nextInt(64);
        if (type == double.class) return anyDouble();
        if (type == float.class) return RANDOM.nextBoolean() ? Float.intBitsToFloat((int) bits) : (float) anyDouble();
        if (type == long.class) return whole;
        if (type == int.class) return (int) whole;
        if (type == short.class) return (short) whole;
        if (type == byte.class) return (byte) whole;
        if (type == boolean.class) return whole < 0;
        return switch (RANDOM.nextInt(4)) {
            case 0 -> Long.toString(whole);
            case 1 -> Long.toUnsignedString(whole) + phrase(1, "0", "9");
            default -> phrase(4, "-", "+", "0", "0x", "#", "7", "128", "f", "Z", "tRue", "\u0663", "2147483648");
        };
    }

    private static double anyDouble() {
        double size = switch (RANDOM.nextInt(11)) {
            case 0 -> EDGES[RANDOM.nextInt(EDGES.length)];
            case 1 -> Math.nextDown(EDGES[RANDOM.nextInt(EDGES.length)]);
            case 2 -> Double.longBitsToDouble(RANDOM.nextLong() >>> RANDOM.nextInt(2) * RANDOM.nextInt(64));
            case 3 -> Math.scalb(1.0, RANDOM.nextInt(2100) - 1075);
            case 4 -> RANDOM.nextInt(2000) / 2.0;
            case 5 -> Math.scalb(RANDOM.nextDouble(), RANDOM.nextInt(140) - 70);
            case 6 -> near(EDGES[RANDOM.nextInt(EDGES.length)]);
            case 7 -> near(Math.PI / 4 * (RANDOM.nextInt(1 << RANDOM.nextInt(26)) + 1));
            case 8 -> near(Math.log(2) / 2 * (RANDOM.nextInt(1 << RANDOM.nextInt(12)) + 1));
            default -> Math.scalb(RANDOM.nextDouble(), RANDOM.nextInt(8));
        };
        return RANDOM.nextInt(200) == 0 ? Double.NaN : RANDOM.nextBoolean() ? size : -size;
    }

    private static double near(double value) {
        return value * (1 + Math.scalb(RANDOM.nextDouble() - 0.5, -RANDOM.nextInt(54)));
    }

    private static String phrase(int maxParts, String... parts) {
        StringBuilder text = new StringBuilder();
        for (int i = RANDOM.nextInt(maxParts + 1); i > 0; i--) text.append(parts[RANDOM.nextInt(parts.length)]);
        return text.toString();
    }

    /** Every property of every code point; later JDKs know a later Unicode, so with them only Latin-1. */
    private static void characters(int limit) throws Exception {
        if (Runtime.version().feature() != 17) limit = 256;
        for (Method ours : isaforge.math.Character.class.getDeclaredMethods()) {
            if (!Modifier.isPublic(ours.getModifiers())) continue;
            if (!Arrays.equals(ours.getParameterTypes(), new Class<?>[] {int.class})) continue;
            if (ours.getName().endsWith("Surrogate") || !ours.getReturnType().isPrimitive()) continue;
            Method theirs = Character.class.getMethod(ours.getName(), int.class);
            for (int c = -1; c < limit; c++) expect(ours.invoke(null, c).equals(theirs.invoke(null, c)), ours, c);
        }
        for (int c = 0; c < Math.min(limit, Character.MAX_CODE_POINT); c++) {
            String text = Character.toString(c);
            expect(isaforge.math.Character.digit(c, 36) == Character.digit(c, 36), "digit", c);
            expect(Casing.toUpper(text, "").equals(text.toUpperCase(Locale.ROOT)), "toUpper", c);
            expect(Casing.toLower(text, "").equals(text.toLowerCase(Locale.ROOT)), "toLower", c);
        }
    }

    private static void floats() {
        double value = anyDouble();
        float single = (Float) any(float.class);
        checkPrinting(value, Ieee.DOUBLE);
        checkPrinting(single, Ieee.FLOAT);
        checkParsing(Double.toString(value));
        checkParsing(Double.toHexString(value).replace("p", phrase(3, "0", "8", "1") + "p"));
        checkParsing(phrase(6, "-", "+", "0", "19", ".", "e", "E-", "0x", "p", "f", " ", "NaN", "Infinity", "308"));
        checkHalfway(value, Math.nextUp(value));
        checkHalfway(single, Math.nextUp(single));

        double divisor = anyDouble();
        compare(() -> Remainder.ofDoubles(value, divisor), () -> value % divisor, value, divisor);
        compare(() -> Remainder.ofFloats(single, (float) divisor), () -> single % (float) divisor, single, divisor);
    }

    /** Follows the specification with BigDecimal: the fewest digits (but two) that read back, then the closest. */
    private static void checkPrinting(double value, int format) {
        String actual = FloatPrinter.decimal(value, format);
        String jdk = format == Ieee.FLOAT ? Float.toString((float) value) : Double.toString(value);
        if (actual.equals(jdk) && Runtime.version().feature() >= 19 || !Double.isFinite(value) || value == 0) {
            expect(actual.equals(jdk), actual, jdk);
            return;
        }
        BigDecimal exact = new BigDecimal(value);
        for (int digits = 2; ; digits++) {
            for (RoundingMode mode : new RoundingMode[] {RoundingMode.HALF_EVEN, RoundingMode.UP, RoundingMode.DOWN}) {
                BigDecimal candidate = exact.round(new MathContext(digits, mode));
                String text = candidate.toString();
                if ((format == Ieee.FLOAT ? Float.parseFloat(text) : Double.parseDouble(text)) != value) continue;
                boolean sameNumber = new BigDecimal(actual).compareTo(candidate) == 0;
                boolean jdkAgrees = new BigDecimal(jdk).compareTo(candidate) == 0;
                expect(jdkAgrees ? actual.equals(jdk) : sameNumber, actual, candidate);
                return;
            }
        }
    }

    private static void checkHalfway(double low, double high) {
        if (!Double.isFinite(low) || !Double.isFinite(high)) return;
        BigDecimal middle = new BigDecimal(low).add(new BigDecimal(high)).divide(BigDecimal.valueOf(2));
        BigDecimal nudge = middle.ulp().movePointLeft(1 + RANDOM.nextInt(100));
        checkParsing(middle.add(nudge.multiply(BigDecimal.valueOf(RANDOM.nextInt(3) - 1))).toString());
    }

    private static void checkParsing(String text) {
        compare(() -> FloatParser.parse(text, Ieee.DOUBLE), () -> Double.parseDouble(text), text);
        compare(() -> (float) FloatParser.parse(text, Ieee.FLOAT), () -> Float.parseFloat(text), text);
    }

    private static void text() throws Exception {
        String text = phrase(6, "a", "\u00e9", "\u20ac", "\ud83d", "\ude00", "\ufeff", "\ufffe");
        byte[] bytes = phrase(6, "A", "\0", "\u0080", "\u009f", "\u00a0", "\u00c0", "\u00c3", "\u00d8", "\u00dc",
                "\u00e0", "\u00ed", "\u00f0", "\u00f4", "\u00fe\u00ff", "\u00ff\u00fe").getBytes("ISO-8859-1");
        for (String name : new String[] {"UTF-8", "ISO-8859-1", "US-ASCII", "UTF-16", "UTF-16BE", "utf-16le"}) {
            int encoding = Encoding.find(name);
            compare(() -> Encoding.encode(text, encoding), () -> text.getBytes(name), name, text.chars().toArray());
            compare(() -> new String(Encoding.decode(bytes, 0, bytes.length, encoding)).chars().toArray(),
                    () -> new String(bytes, name).chars().toArray(), name, bytes);
        }

        String lines = phrase(8, "a", " ", "  ", "\t", "\n", "\r", "\\", "n", "4", "17");
        int number = RANDOM.nextInt(7) - 3;
        compare(() -> Lines.of(lines), () -> lines.lines().toArray(), lines);
        compare(() -> Lines.indent(lines, number), () -> lines.indent(number), lines, number);
        compare(() -> Lines.stripIndent(lines), () -> lines.stripIndent(), lines);
        compare(() -> Lines.translateEscapes(lines), () -> lines.translateEscapes(), lines);

        String subject = phrase(8, "a", "b", "ab", ",", " ", "1", ".", "-", "B");
        String part = phrase(2, "a", "b", ",");
        String replacement = phrase(2, "x", "$0", "\\$", "$1", "\\");
        String[] patterns = {part, "\\.", "\\s+", "[, ]", "[a-b\\d-]+", "\\w", "a+"};
        String regex = patterns[RANDOM.nextInt(patterns.length)];
        compare(() -> LiteralPattern.replace(subject, part, "x"), () -> subject.replace(part, "x"), subject, part);
        compare(() -> new LiteralPattern(regex).matches(subject), () -> subject.matches(regex), subject, regex);
        compare(() -> new LiteralPattern(regex).split(subject, number), () -> subject.split(regex, number),
                subject, regex, number);
        compare(() -> new LiteralPattern(regex).replace(subject, replacement, Integer.MAX_VALUE),
                () -> subject.replaceAll(regex, replacement), subject, regex, replacement);
        compare(() -> Casing.compareFolded(subject, part), () -> subject.compareToIgnoreCase(part), subject, part);
    }
}
