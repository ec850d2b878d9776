package sun.util.locale.provider;

import java.util.Locale;
import java.util.spi.LocaleServiceProvider;
import java.util.stream.Stream;

/** Asks the one provider that there is, which refuses a locale without data. */
public final class LocaleServiceProviderPool {
    private Class<? extends LocaleServiceProvider> providerClass;

    /** Only declares the JDK's interface. */
    public interface LocalizedObjectGetter {
        Object getObject(LocaleServiceProvider provider, Locale locale, String key, Object... parameters);
    }

    public static Locale[] getAllAvailableLocales() {
        return new Locale[] {Locale.ROOT, Locale.ENGLISH, Locale.US};
    }

    public static Stream<Locale> streamAllAvailableLocales() {
        return Stream.of(getAllAvailableLocales());
    }

    public Locale[] getAvailableLocales() {
        return getAllAvailableLocales();
    }

    private Object getLocalizedObjectImpl(
            LocalizedObjectGetter getter, Locale locale, boolean isObjectProvider, String key, Object... parameters) {
        LocaleProviderAdapter adapter = LocaleProviderAdapter.getAdapter(providerClass, locale);
        return getter.getObject(adapter.getLocaleServiceProvider(providerClass), locale, key, parameters);
    }
}
