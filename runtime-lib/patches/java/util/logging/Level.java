package java.util.logging;

public class Level {
    private String name;

    final String getLocalizedLevelName() {
        return name;
    }
}
