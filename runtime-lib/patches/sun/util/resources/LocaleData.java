package sun.util.resources;

import isaforge.text.LocaleBundles;
import java.util.Locale;
import java.util.ResourceBundle;
import sun.util.locale.provider.LocaleProviderAdapter;

public class LocaleData {
    private LocaleProviderAdapter.Type type;

    public ResourceBundle getCalendarData(Locale locale) {
        return LocaleBundles.Weeks.ALL_REGIONS;
    }

    public OpenListResourceBundle getCurrencyNames(Locale locale) {
        return (OpenListResourceBundle) LocaleBundles.Currencies.NAMES.choose(locale);
    }

    public OpenListResourceBundle getLocaleNames(Locale locale) {
        return (OpenListResourceBundle) LocaleBundles.Languages.NAMES.choose(locale);
    }

    public TimeZoneNamesBundle getTimeZoneNames(Locale locale) {
        boolean isCldr = type == LocaleProviderAdapter.Type.CLDR;
        return (TimeZoneNamesBundle) (isCldr ? LocaleBundles.Zones.NAMES.choose(locale) : LocaleBundles.Zones.LEGACY);
    }

    public ResourceBundle getCollationData(Locale locale) {
        return LocaleBundles.Collation.RULES.choose(locale);
    }

    public ResourceBundle getBreakIteratorInfo(Locale locale) {
        return LocaleBundles.Breaks.forLanguageOf(locale, LocaleBundles.Breaks.KINDS);
    }

    public ResourceBundle getBreakIteratorResources(Locale locale) {
        return LocaleBundles.Breaks.forLanguageOf(locale, LocaleBundles.Breaks.RULES);
    }

    public ResourceBundle getDateFormatData(Locale locale) {
        return LocaleBundles.Formats.DATA.choose(locale);
    }

    public ResourceBundle getNumberFormatData(Locale locale) {
        return LocaleBundles.Formats.DATA.choose(locale);
    }

    /** CLDR's bundles are complete. */
    public void setSupplementary(ParallelListResourceBundle formats) {}
}
