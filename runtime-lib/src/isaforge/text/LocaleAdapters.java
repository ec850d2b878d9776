package isaforge.text;

import sun.util.cldr.CLDRLocaleProviderAdapter;
import sun.util.locale.provider.JRELocaleProviderAdapter;

/** Objects, because the patch that uses them declares their superclass anew. */
public final class LocaleAdapters {
    private LocaleAdapters() {}

    public static final Object CLDR = new CLDRLocaleProviderAdapter(null);
    public static final Object LEGACY = new JRELocaleProviderAdapter();
}
