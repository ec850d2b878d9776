import java.io.*;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.*;
import java.text.Normalizer;
import java.util.*;
import java.util.regex.*;

/** Strings, patterns, character sets, readers, writers and scanners. */
public class PatternsAndStreams {
    static final String TEXT = "a\u00e9\u20ac\ud83d\ude00\ud800z";

    static void show(Object... values) {
        System.out.println(Arrays.deepToString(values));
    }

    static void strings() {
        show(TEXT.chars().sum(), TEXT.codePoints().toArray(), new StringBuilder(TEXT).codePoints().count(),
                new StringBuffer(TEXT).chars().max(), "a\r\nb\n".lines().toList(), "x".describeConstable());
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        Collections.addAll(names, "b", "A", "B", "c");
        show(names, String.join("+", names), new StringJoiner(",", "[", "]").add("p").add("q"), new UUID(1, -2),
                HexFormat.of().formatHex(new byte[] {1, -1}), Character.UnicodeScript.of(0x3b1),
                Character.UnicodeBlock.of('\u20ac'), Character.getName(0x20ac), Character.getName(0x4e00),
                Character.getName(0x378), Character.codePointOf("latin small letter a"));
        for (Normalizer.Form form : Normalizer.Form.values()) {
            show(Normalizer.normalize("\u00c5e\u0301\ufb01\ud55c", form).chars().toArray());
        }
    }

    static void patterns() {
        show("a, b ,c".split("\\s*,\\s*"), "a.b".split("\\."), "a1b22".split("[0-9]+", -1), "ab".matches("(a|b)*"),
                "john smith".replaceAll("(\\w+) (?<last>\\w+)", "${last} $1"), "aaa".replaceFirst("a*?", "-"));
        for (String regex : new String[] {",", "\\p{IsGreek}+", "\\p{InBasicLatin}{2}", "(?iu)\u00c9", "(?<=a).", "\\X",
            "\\b\\w", "[\\p{L}&&[^a-c]]", "(.)\\1", "\\p{Punct}", "(", "a{2,1}"}) {
            try {
                Matcher matcher = Pattern.compile(regex).matcher("abb,\u03b1\u03b2 \u00e9");
                show(matcher.results().map(MatchResult::group).toList(), "a,b".split(regex));
            } catch (PatternSyntaxException bad) {
                show(bad.getMessage());
            }
        }
        show(Pattern.compile("\\d+").matcher("a1b22").replaceAll(match -> "<" + match.group().length() + ">"),
                Pattern.compile("e\u0301", Pattern.CANON_EQ).matcher("\u00e9").matches());
    }

    static void charsets() throws IOException {
        byte[] broken = {'a', (byte) 0xc3, '(', (byte) 0xe2, (byte) 0x82, (byte) 0xff, (byte) 0xd8};
        for (String name : "utf8 latin1 ASCII UTF-16 UTF-16LE UnicodeBigUnmarked UTF-32 cp1252 KOI8-R l9".split(" ")) {
            Charset charset = Charset.forName(name);
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (PrintStream out = new PrintStream(bytes, true, name)) {
                out.printf("%s", TEXT).println(1);
            }
            Reader reader = new InputStreamReader(new ByteArrayInputStream(broken), charset);
            show(charset, TEXT.getBytes(name), TEXT.getBytes(charset), bytes.toByteArray(), bytes.toString(charset),
                    new String(broken, name), new BufferedReader(reader).readLine(), charset.encode("ab").remaining());
        }
        try {
            StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(broken));
        } catch (CharacterCodingException malformed) {
            show(malformed);
        }
        show(StandardCharsets.US_ASCII.newEncoder().encode(CharBuffer.wrap(TEXT), ByteBuffer.allocate(9), true));
        for (String name : new String[] {"none", "no such"}) {
            try {
                Charset.forName(name);
            } catch (IllegalArgumentException unknown) {
                show(unknown);
            }
        }
        show(Charset.defaultCharset(), Charset.availableCharsets().containsKey("utf-8"));
    }

    static void streams() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(bytes))) {
            out.writeUTF(TEXT);
            out.writeUTF("plain");
            out.writeDouble(1.5);
            out.writeLong(-2);
        }
        var in = new DataInputStream(new BufferedInputStream(new ByteArrayInputStream(bytes.toByteArray())));
        show(in.readUTF(), in.readUTF(), in.readDouble(), in.readLong(), in.read());
        StringWriter text = new StringWriter();
        new IllegalStateException("trace").printStackTrace(new PrintWriter(text));
        PrintWriter out = new PrintWriter(new BufferedWriter(new OutputStreamWriter(System.out)));
        out.printf("%5.1f %s%n", 2.55, new LineNumberReader(new StringReader(text.toString())).lines().toList());
        out.flush();
        StreamTokenizer tokens = new StreamTokenizer(new StringReader("x = -3.5 'q' // rest"));
        while (tokens.nextToken() != StreamTokenizer.TT_EOF) show(tokens);
        show(Collections.list(new StringTokenizer("a b,c", " ,", true)));
        Scanner scanner = new Scanner("12 1,234 -2.5e1 ff true rest of line\nx;y");
        show(scanner.nextInt(), scanner.nextLong(), scanner.nextDouble(), scanner.hasNextInt(), scanner.nextInt(16),
                scanner.nextBoolean(), scanner.nextLine(), scanner.useDelimiter(";").tokens().toList());
        show(new Scanner(System.in).hasNext(), new Scanner("1,5").useLocale(Locale.GERMANY).nextDouble());
    }

    public static void main(String[] args) throws IOException {
        strings();
        patterns();
        charsets();
        streams();
    }
}
