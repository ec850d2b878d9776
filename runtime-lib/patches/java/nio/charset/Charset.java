package java.nio.charset;

import isaforge.text.Charsets;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;

/** There are no providers, only a fixed list. */
public abstract class Charset {
    private static String[] zeroAliases;

    static {
        zeroAliases = new String[0];
    }

    private static native void checkName(String name);

    public native String name();

    private static Charset lookup(String name) {
        if (name == null) throw new IllegalArgumentException("Null charset name");
        checkName(name);
        return Charsets.find(name);
    }

    public static Charset defaultCharset() {
        return sun.nio.cs.UTF_8.INSTANCE;
    }

    public static SortedMap<String, Charset> availableCharsets() {
        SortedMap<String, Charset> all = new TreeMap<>(new String.CaseInsensitiveComparator());
        for (Charset charset : Charsets.all()) all.put(charset.name(), charset);
        return Collections.unmodifiableSortedMap(all);
    }
}
