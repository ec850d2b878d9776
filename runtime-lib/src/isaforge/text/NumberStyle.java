package isaforge.text;

import java.util.Locale;

/** How the supported locales write numbers. */
public final class NumberStyle {
    public final char point;
    public final char grouping;
    public final String percentPattern;
    public final String currencyPattern;

    private NumberStyle(char point, char grouping, String percentPattern, String currencyPattern) {
        this.point = point;
        this.grouping = grouping;
        this.percentPattern = percentPattern;
        this.currencyPattern = currencyPattern;
    }

    /** Null stands for en_US. */
    public static NumberStyle of(Locale locale) {
        String signLast = "#,##0.00\u00a0\u00a4";
        return switch (Locales.nameOf(locale)) {
            case "" -> new NumberStyle('.', ',', "#,##0%", "\u00a4\u00a0#,##0.00");
            case "en", "en_US", "en_GB", "en_CA", "ja", "ja_JP", "ko", "ko_KR", "zh", "zh_CN", "zh_TW" ->
                new NumberStyle('.', ',', "#,##0%", "\u00a4#,##0.00");
            case "de", "de_DE" -> new NumberStyle(',', '.', "#,##0\u00a0%", signLast);
            case "fr", "fr_FR" -> new NumberStyle(',', '\u202f', "#,##0\u00a0%", signLast);
            case "it", "it_IT" -> new NumberStyle(',', '.', "#,##0%", signLast);
            default -> throw Locales.lacks("number formats", locale);
        };
    }

    /** The symbol of a locale's own currency, where the English data does not cover the locale; otherwise null. */
    public static String localSymbol(Locale locale, String currency) {
        return switch (Locales.nameOf(locale) + " " + currency) {
            case "de_DE EUR", "fr_FR EUR", "it_IT EUR" -> "\u20ac";
            case "en_GB GBP" -> "\u00a3";
            case "en_CA CAD", "zh_TW TWD" -> "$";
            case "ja_JP JPY" -> "\uffe5";
            case "ko_KR KRW" -> "\u20a9";
            case "zh_CN CNY" -> "\u00a5";
            default -> null;
        };
    }
}
