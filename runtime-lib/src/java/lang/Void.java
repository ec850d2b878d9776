package java.lang;

import isaforge.runtime.Linked;

public final class Void {
    @SuppressWarnings("unchecked")
    public static final Class<Void> TYPE = (Class<Void>) Linked.primitives[8];

    private Void() {}
}
