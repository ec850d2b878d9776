package abroad;

import home.Top;

public class Middle extends Top {
    /** Overrides nothing: the method of Top is not visible here. */
    String local() {
        return "Middle";
    }

    @Override
    protected String guarded() {
        return "Middle<" + super.guarded();
    }

    public String fromAbroad() {
        return local();
    }

    public static class ThroughOpened extends Top.Opened {
        @Override
        public String local() {
            return "ThroughOpened";
        }
    }
}
