package home;

public class Top {
    String local() {
        return "Top";
    }

    protected String guarded() {
        return "Top";
    }

    public String fromHome() {
        return local() + " " + guarded();
    }

    /** Opens the package-private method, so that other packages can override it through this class. */
    public static class Opened extends Top {
        @Override
        public String local() {
            return "Opened";
        }
    }
}
