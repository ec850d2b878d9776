package sun.util.cldr;

import java.util.Set;
import sun.util.locale.provider.JRELocaleProviderAdapter;

public class CLDRLocaleProviderAdapter extends JRELocaleProviderAdapter {
    /** The JDK's constructor looks for a service with more locales. */
    public CLDRLocaleProviderAdapter(Void withoutServices) {}

    @Override
    protected Set<String> createLanguageTagSet(String category) {
        return Set.of("", "en", "en-US");
    }
}
