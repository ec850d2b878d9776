import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The JDK's regular expressions search and rewrite a log. */
public class Regex {
    static final String[] PATTERNS = {
        "[\\w.]+@\\w+\\.(org|net)", "(\\d{1,3}\\.){3}\\d{1,3}", "\\b(\\w)\\w*\\1\\b", "(?i)SCH\\w+?(?=tion|\\s)",
        "(?m)^(\\S+) .*?\"(GET|PUT) ([^\"]*)\"", "(an|ber|mac|qui)+[aeiou]",
    };

    static String log() {
        StringBuilder log = new StringBuilder();
        for (int line = 0; line < 50; line++) {
            log.append("192.0.2." + Work.random(256) + " " + Work.word() + "@example.org ");
            log.append("\"GET /" + Work.word() + "\" " + Work.words(8) + "\n");
        }
        return log.toString();
    }

    public static void main(String[] args) throws Exception {
        Work.repeat(args, () -> {
            String log = log();
            for (String pattern : PATTERNS) {
                Matcher matcher = Pattern.compile(pattern).matcher(log);
                while (matcher.find()) Work.check(matcher.end());
            }
            Work.check(log.replaceAll("(\\w+)@(\\w+)", "$2 for $1"));
            Work.check(log.split("[\\s\"]+").length);
        });
    }
}
