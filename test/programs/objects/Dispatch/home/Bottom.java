package home;

import abroad.Middle;

public class Bottom extends Middle {
    /** Overrides the method of Top, but not that of Middle. */
    public String local() {
        return "Bottom";
    }

    public static class Both extends Bottom {
        @Override
        public String local() {
            return "Both";
        }
    }
}
