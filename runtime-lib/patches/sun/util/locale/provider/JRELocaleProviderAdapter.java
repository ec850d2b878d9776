package sun.util.locale.provider;

import java.util.Set;

public class JRELocaleProviderAdapter {
    protected Set<String> createLanguageTagSet(String category) {
        return Set.of("", "en", "en-US");
    }
}
