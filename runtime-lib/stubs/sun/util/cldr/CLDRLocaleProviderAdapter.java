package sun.util.cldr;

/** Declares the constructor that the patch adds. */
public class CLDRLocaleProviderAdapter {
    public CLDRLocaleProviderAdapter(Void withoutServices) {}
}
