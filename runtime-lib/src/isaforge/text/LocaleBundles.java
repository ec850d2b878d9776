package isaforge.text;

import java.util.BundleChain;
import java.util.Locale;
import java.util.ResourceBundle;
import sun.text.resources.BreakIteratorInfo;
import sun.text.resources.BreakIteratorResources;
import sun.text.resources.CollationData;
import sun.text.resources.cldr.FormatData;
import sun.text.resources.cldr.FormatData_en;
import sun.util.resources.cldr.CalendarData;
import sun.util.resources.cldr.CurrencyNames;
import sun.util.resources.cldr.CurrencyNames_en;
import sun.util.resources.cldr.LocaleNames;
import sun.util.resources.cldr.LocaleNames_en;
import sun.util.resources.cldr.TimeZoneNames;
import sun.util.resources.cldr.TimeZoneNames_en;

/** The JDK's locale data. Each kind has its own holder, and is linked only if it is used. */
public final class LocaleBundles {
    private LocaleBundles() {}

    public static final class Weeks {
        public static final ResourceBundle ALL_REGIONS = new CalendarData();
    }

    public static final class Formats {
        public static final BundleChain DATA = new BundleChain("date names", new FormatData(), new FormatData_en());
    }

    public static final class Currencies {
        public static final BundleChain NAMES =
                new BundleChain("currency names", new CurrencyNames(), new CurrencyNames_en());
    }

    public static final class Languages {
        public static final BundleChain NAMES =
                new BundleChain("locale names", new LocaleNames(), new LocaleNames_en());
    }

    public static final class Zones {
        public static final BundleChain NAMES =
                new BundleChain("time zone names", new TimeZoneNames(), new TimeZoneNames_en());
        /** The JDK fills the gaps of CLDR from these. */
        public static final ResourceBundle LEGACY = new sun.util.resources.TimeZoneNames();
    }

    public static final class Breaks {
        public static final ResourceBundle KINDS = new BreakIteratorInfo();
        public static final ResourceBundle RULES = new BreakIteratorResources();

        /** Thai alone has rules of its own. */
        public static ResourceBundle forLanguageOf(Locale locale, ResourceBundle common) {
            if (!locale.getLanguage().equals("th")) return common;
            throw new UnsupportedOperationException("the runtime library has no rules for breaking Thai text");
        }
    }

    public static final class Collation {
        public static final BundleChain RULES =
                new BundleChain("collation rules", new CollationData(), new CollationData());
    }
}
