package java.io;

public class ObjectOutputStream {
    // The original reads a property that turns on longer messages.
    static {}
}
