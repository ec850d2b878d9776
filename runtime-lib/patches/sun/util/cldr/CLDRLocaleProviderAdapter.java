package sun.util.cldr;

import java.util.Set;

public class CLDRLocaleProviderAdapter {
    protected Set<String> createLanguageTagSet(String category) {
        return Set.of("", "en", "en-US");
    }
}
