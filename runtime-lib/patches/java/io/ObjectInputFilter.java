package java.io;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BinaryOperator;

public interface ObjectInputFilter {
    /** The original reads its filter from the JVM's options and security properties, and starts the logging system. */
    final class Config {
        private static Object serialFilterLock = new Object();
        private static AtomicBoolean filterFactoryNoReplace = new AtomicBoolean();
        private static volatile BinaryOperator<ObjectInputFilter> serialFilterFactory = new FilterDefaults();
        private static System.Logger configLog = new FilterDefaults();
    }
}
