package java.util.logging;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/** One tree of loggers, set up as by the JDK's default file: INFO and above go to standard error. */
public class LogManager {
    private static LogManager manager;
    private static Map<String, Logger> loggers = new TreeMap<>();
    private volatile Properties props;

    private LogManager(Void checked) {
        props = new Properties();
    }

    LogManager() {}

    public static synchronized LogManager getLogManager() {
        if (manager == null) {
            manager = new LogManager();
            Logger root = manager.demandLogger("", null, null);
            root.setLevel(Level.INFO);
            root.addHandler(new ConsoleHandler());
            manager.addLogger(Logger.global);
        }
        return manager;
    }

    synchronized Logger demandLogger(String name, String bundle, Class<?> caller) {
        if (getLogger(name) == null) addLogger(new Logger(name, bundle, null, this, false));
        return getLogger(name);
    }

    public synchronized boolean addLogger(Logger logger) {
        String name = logger.getName();
        if (loggers.putIfAbsent(name, logger) != null) return false;
        logger.setLogManager(this);
        configure(logger);
        for (Logger other : loggers.values()) {
            if (!name.isEmpty() && (other == logger || other.getName().startsWith(name + "."))) attach(other);
        }
        return true;
    }

    private void attach(Logger logger) {
        String name = logger.getName();
        do {
            name = name.substring(0, Math.max(name.lastIndexOf('.'), 0));
        } while (!loggers.containsKey(name));
        logger.setParent(loggers.get(name));
    }

    private void configure(Logger logger) {
        Level level = getLevelProperty(logger.getName() + ".level", null);
        if (level != null) logger.setLevel(level);
        String inherits = props.getProperty(logger.getName() + ".useParentHandlers", "").trim();
        if (inherits.equalsIgnoreCase("false") || inherits.equals("0")) logger.setUseParentHandlers(false);
    }

    public synchronized Logger getLogger(String name) {
        return loggers.get(name);
    }

    public synchronized Enumeration<String> getLoggerNames() {
        return Collections.enumeration(new TreeMap<>(loggers).keySet());
    }

    public synchronized void reset() {
        props = new Properties();
        for (Logger logger : loggers.values()) {
            for (Handler handler : logger.getHandlers()) {
                logger.removeHandler(handler);
                handler.close();
            }
            logger.setLevel(logger.getName().isEmpty() ? Level.INFO : null);
        }
    }

    public synchronized void readConfiguration(InputStream in) throws IOException {
        reset();
        props.load(in);
        for (Logger logger : loggers.values()) configure(logger);
        for (String key : props.stringPropertyNames()) {
            if (!key.equals("handlers") && !key.endsWith(".handlers")) continue;
            String name = key.substring(0, Math.max(key.lastIndexOf('.'), 0));
            addHandlers(demandLogger(name, null, null), key);
        }
    }

    private void addHandlers(Logger logger, String key) {
        for (String name : props.getProperty(key).replace(',', ' ').replace('\t', ' ').split(" ")) {
            if (name.isEmpty()) continue;
            try {
                Handler handler = (Handler) Class.forName(name).getConstructor().newInstance();
                Level level = getLevelProperty(name + ".level", null);
                if (level != null) handler.setLevel(level);
                logger.addHandler(handler);
            } catch (Exception failure) {
                System.err.println("Can't load log handler \"" + name + "\"");
                System.err.println(failure);
            }
        }
    }

    final void ensureLogManagerInitialized() {}

    final void drainLoggerRefQueueBounded() {}

    void checkPermission() {}

    native Level getLevelProperty(String name, Level fallback);
}
