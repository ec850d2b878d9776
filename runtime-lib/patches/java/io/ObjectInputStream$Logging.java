package java.io;

final class ObjectInputStream$Logging {
    // Without a logger, the decisions of filters are not logged.
    static {}
}
