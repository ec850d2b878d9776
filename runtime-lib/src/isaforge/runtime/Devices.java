package isaforge.runtime;

/** Device registers, for {@link Machine#read} and {@link Machine#write}. See docs/processors/doja-machine.md. */
public final class Devices {
    private Devices() {}

    public static final int CONSOLE_OUT = -4;
    public static final int CONSOLE_ERROR = -8;
    public static final int CONSOLE_IN = -12;
    public static final int EXIT = -16;
    public static final int CONSOLE_AVAILABLE = -20;
    public static final int FILE_REQUEST = -24;

    public static final int FAULT_KIND = -32;
    public static final int FAULT_RETURN_ADDRESS = -36;
    public static final int FAULT_VALUE = -40;
    public static final int FAULT_LIMIT = -44;
    public static final int GUARD = -48;

    public static final int HEAP_SIZE = -320;
    public static final int HEAP_FREE = -324;
    public static final int COLLECT = -328;
    public static final int WEAK_REFERENCE = -332;
    public static final int SOFT_REFERENCE = -336;

    public static final int NANO_TIME_HIGH = -64;
    public static final int NANO_TIME_LOW = -68;
    public static final int WALL_MILLIS_HIGH = -72;
    public static final int WALL_MILLIS_LOW = -76;

    public static final int TEXT = -96;
    public static final int ARGUMENT = -100;
    public static final int SYMBOL_ADDRESS = -104;
    public static final int SYMBOL_FRAME = -108;
    public static final int SYMBOL_PART = -112;
    public static final int MISSED = -116;
}
