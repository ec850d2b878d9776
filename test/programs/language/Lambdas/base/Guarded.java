package base;

public class Guarded {
    protected String secret() {
        return "protected, from another package";
    }

    protected static String shared() {
        return "protected and static";
    }
}
