package sun.util.locale.provider;

import isaforge.text.LocaleAdapters;
import java.text.spi.BreakIteratorProvider;
import java.text.spi.CollatorProvider;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** All data is the JDK's CLDR data, apart from what CLDR lacks. There are no other providers. */
public abstract class LocaleProviderAdapter {
    private static List<Type> adapterPreference = List.of(Type.CLDR, Type.JRE);

    /** Only declares the JDK's class. */
    public static final class Type {
        public static Type CLDR;
        public static Type JRE;
    }

    public static LocaleProviderAdapter forType(Type type) {
        return (LocaleProviderAdapter) (type == Type.CLDR ? LocaleAdapters.CLDR : LocaleAdapters.LEGACY);
    }

    public static LocaleProviderAdapter forJRE() {
        return (LocaleProviderAdapter) LocaleAdapters.LEGACY;
    }

    public static LocaleProviderAdapter getResourceBundleBased() {
        return (LocaleProviderAdapter) LocaleAdapters.CLDR;
    }

    public static LocaleProviderAdapter getAdapter(Class<?> provider, Locale locale) {
        Objects.requireNonNull(locale);
        boolean isLegacy = provider == CollatorProvider.class || provider == BreakIteratorProvider.class;
        return isLegacy ? forJRE() : getResourceBundleBased();
    }
}
