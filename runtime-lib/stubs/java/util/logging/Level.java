package java.util.logging;

/** See {@link Logger}. */
public class Level {
    public static Level ALL, FINER, FINE, INFO, WARNING, SEVERE, OFF;
}
