import java.util.logging.*;

public class Logging {
    public static void main(String[] args) {
        // The default format shows the time.
        System.setProperty("java.util.logging.SimpleFormatter.format", "%2$s %3$s %4$s: %5$s%n");
        Logger logger = Logger.getLogger("app.part");
        logger.fine("silent");
        logger.info("shown");
        logger.log(Level.WARNING, "{0} of {1}", new Object[] {"one", "two"});
        Logger.getLogger("app").setLevel(Level.SEVERE);
        logger.warning(() -> "silent again");
        System.out.println(logger.getParent().getName() + " " + logger.isLoggable(Level.WARNING));

        System.Logger system = System.getLogger("system");
        system.log(System.Logger.Level.DEBUG, "silent");
        system.log(System.Logger.Level.INFO, "shown {0}", "too");
        system.log(System.Logger.Level.ERROR, () -> "supplied");
        Logger.getLogger("system").setLevel(Level.OFF);
        System.out.println(system.getName() + " " + system.isLoggable(System.Logger.Level.ERROR));
    }
}
