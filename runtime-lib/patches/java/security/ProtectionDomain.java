package java.security;

/** There is no policy, and nothing is forbidden. */
public class ProtectionDomain {
    public boolean implies(Permission permission) {
        return true;
    }

    @Override
    public String toString() {
        return "ProtectionDomain " + getCodeSource();
    }

    public final native CodeSource getCodeSource();
}
