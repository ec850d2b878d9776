import org.apache.commons.lang3.*;
import org.apache.commons.lang3.builder.*;
import org.apache.commons.lang3.math.*;
import org.apache.commons.lang3.text.WordUtils;
import org.apache.commons.lang3.time.DurationFormatUtils;

/** Commons Lang's utilities for strings, numbers and objects. */
@SuppressWarnings("deprecation")
public class Lang {
    static void strings(String text) {
        String[] words = StringUtils.split(text);
        String title = WordUtils.capitalize(text);
        ArrayUtils.reverse(words);
        Work.check(StringUtils.join(words, ", "));
        Work.check(StringUtils.swapCase(StringUtils.normalizeSpace(title)));
        Work.check(StringUtils.splitByCharacterTypeCamelCase(StringUtils.deleteWhitespace(title)).length);
        Work.check(StringUtils.replaceEach(text, new String[] {"ch", "ou"}, new String[] {"<k>", "&"}));
        Work.check(StringEscapeUtils.unescapeJava(StringEscapeUtils.escapeJava(title.replace('z', '\n'))));
        Work.check(StringUtils.getLevenshteinDistance(StringUtils.left(text, 40), StringUtils.right(text, 40)));
        for (String word : words) Work.check(StringUtils.center(StringUtils.abbreviate(word, 8), 12, '*'));
    }

    static void values(int number, String word) {
        Fraction fraction = Fraction.getFraction(number, 1 + Work.random(99)).add(Fraction.THREE_QUARTERS);
        Work.check(fraction.toProperString());
        Work.check(NumberUtils.createNumber("0x" + number).longValue());
        Work.check(DurationFormatUtils.formatDurationWords(number * 9973L, true, true));
        Work.check(new HashCodeBuilder().append(number).append(word).append(fraction).toHashCode());
        Work.check(new CompareToBuilder().append(word, "m").append(number, 500).toComparison());
    }

    public static void main(String[] args) throws Exception {
        Work.repeat(args, () -> {
            strings(Work.words(60));
            for (int count = 0; count < 10; count++) values(Work.random(100_000), Work.word());
        });
    }
}
