package java.util;

import isaforge.text.Locales;

/** The JDK's root and English bundles of one kind. In this package, where a bundle can be given its parent. */
public final class BundleChain {
    private final String contents;
    private final ResourceBundle root;
    private final ResourceBundle english;

    public BundleChain(String contents, ResourceBundle root, ResourceBundle english) {
        this.contents = contents;
        this.root = root;
        this.english = english;
        english.setParent(root);
    }

    public ResourceBundle choose(Locale locale) {
        return Locales.isEnglishElseRoot(locale, contents) ? english : root;
    }
}
