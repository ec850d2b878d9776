import java.util.*;
import org.apache.commons.lang3.*;
import org.apache.commons.lang3.builder.*;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.commons.lang3.math.*;
import org.apache.commons.lang3.time.DurationFormatUtils;
import org.apache.commons.lang3.tuple.Pair;

/** Commons Lang. */
public class Lang {
    enum Suit { CLUBS, HEARTS, SPADES }

    static class Card {
        Suit suit = Suit.HEARTS;
        int[] marks = {1, 2};
        String name = "queen";
    }

    static void show(Object... values) {
        System.out.println(StringUtils.join(values, " | "));
    }

    public static void main(String[] args) {
        show(StringUtils.abbreviate("an overly long sentence", 12), StringUtils.center("mid", 9, '*'),
                StringUtils.swapCase("Éa"), StringUtils.stripAccents("crème brûlée"),
                StringUtils.normalizeSpace(" a \t b "), StringUtils.difference("abcde", "abxyz"));
        show((Object[]) StringUtils.splitByCharacterTypeCamelCase("parseHTTP2Header"));
        show(ArrayUtils.toString(ArrayUtils.addAll(new String[] {"a"}, "b", "c")),
                ArrayUtils.toString(ArrayUtils.removeElements(new int[] {1, 2, 3, 2}, 2, 3)));
        for (String number : new String[] {"0x1F", "1.5e3", "12345678901234567890", "2.5f"}) {
            show(NumberUtils.createNumber(number), NumberUtils.createNumber(number).getClass());
        }
        show(Fraction.getFraction(0.375).add(Fraction.getFraction("1 2/3")).toProperString());
        show(Range.between(1, 5), Pair.of("k", 2), EnumUtils.getEnumMap(Suit.class));
        show(ClassUtils.getShortClassName(Card[].class), ClassUtils.getAllSuperclasses(ArrayList.class));
        show(DurationFormatUtils.formatDurationWords(93_784_000, true, true));
        show(RandomStringUtils.random(12, 0, 0, true, true, null, new Random(3)));
        show(new HashCodeBuilder().append(2.5).append("x").append(new long[] {7}).toHashCode());
        show(ToStringBuilder.reflectionToString(new Card(), ToStringStyle.JSON_STYLE));
        show(EqualsBuilder.reflectionEquals(new Card(), new Card()));
        try {
            Validate.isTrue(args.length > 0, "expected %d or more, as in %s", 1, List.of("a"));
        } catch (IllegalArgumentException e) {
            show(ExceptionUtils.getRootCauseMessage(new RuntimeException(e)));
        }
    }
}
