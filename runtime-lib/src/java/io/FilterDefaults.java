package java.io;

import java.util.ResourceBundle;
import java.util.function.BinaryOperator;

/** What ObjectInputFilter.Config starts with: a stream's own filter takes over, and nothing is logged. */
final class FilterDefaults implements BinaryOperator<ObjectInputFilter>, System.Logger {
    @Override
    public ObjectInputFilter apply(ObjectInputFilter current, ObjectInputFilter next) {
        return next;
    }

    @Override
    public String getName() {
        return "java.io.serialization";
    }

    @Override
    public boolean isLoggable(Level level) {
        return false;
    }

    @Override
    public void log(Level level, ResourceBundle bundle, String message, Throwable thrown) {}

    @Override
    public void log(Level level, ResourceBundle bundle, String format, Object... parameters) {}
}
