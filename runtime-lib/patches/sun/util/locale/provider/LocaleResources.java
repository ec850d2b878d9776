package sun.util.locale.provider;

import isaforge.text.NumberStyle;
import java.util.Locale;
import java.util.ResourceBundle;
import sun.util.resources.LocaleData;

/** Numbers come from a small table, as the JDK keeps them in one large bundle with the calendars. */
public class LocaleResources {
    private Locale locale;
    private LocaleData localeData;

    public Object[] getDecimalFormatSymbolsData() {
        NumberStyle style = NumberStyle.of(locale);
        String[] symbols = {
            String.valueOf(style.point), String.valueOf(style.grouping), ";", "%", "0", "#", "-", "E", "\u2030",
            "\u221e", "NaN", "", ""
        };
        return new Object[] {symbols, null, null};
    }

    public String[] getNumberPatterns() {
        NumberStyle style = NumberStyle.of(locale);
        return new String[] {"#,##0.###", style.currencyPattern, style.percentPattern, ""};
    }

    /** The JDK's own debugging would bring in Formatter. */
    static void trace(String format, Object... arguments) {}

    public String getCurrencyName(String key) {
        String symbol = NumberStyle.localSymbol(locale, key);
        if (symbol != null) return symbol;
        ResourceBundle names = localeData.getCurrencyNames(locale);
        return names.containsKey(key) ? names.getString(key) : null;
    }
}
