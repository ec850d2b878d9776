package isaforge.runtime;

import isaforge.text.Digits;

/** Stack traces in two steps: addresses when a throwable is made, and names only if somebody asks. */
public final class Backtrace {
    private Backtrace() {}

    private static final int MAX_FRAMES = 1024;
    /** Allows for the constructors and hidden routines that are dropped later. */
    private static final int MAX_ADDRESSES = MAX_FRAMES + 16;

    private static final int CLASS_PART = 0;
    private static final int METHOD_PART = 1;
    private static final int FILE_PART = 2;

    /** The return addresses on the stack, innermost first. */
    public static int[] capture() {
        int base = Routines.framePointer();
        int count = 0;
        for (int frame = 0; count < MAX_ADDRESSES && Machine.readSlot(frame + 1) != 0; count++) {
            frame = Machine.readSlot(frame) - base;
        }
        int[] addresses = new int[count];
        for (int i = 0, frame = 0; i < count; i++) {
            addresses[i] = Machine.readSlot(frame + 1);
            frame = Machine.readSlot(frame) - base;
        }
        return addresses;
    }

    /** The source frames of these addresses, without those in which a throwable of this class was being made. */
    public static StackTraceElement[] resolve(int[] addresses, Class<?> thrown) {
        int capacity = 0;
        for (int address : addresses) {
            int frames = select(address);
            capacity += frames < 0 ? 1 : frames;
        }
        StackTraceElement[] found = new StackTraceElement[capacity];
        int count = 0;
        int previous = 0;
        for (int address : addresses) {
            int frames = select(address);
            if (frames < 0) {
                String place = "0x" + Digits.ofBits(address - HandlerSearch.INSTRUCTION_BYTES, 4);
                found[count++] = new StackTraceElement("code", place, null, -1);
            }
            for (int frame = 0; frame < frames; frame++, count++) {
                found[count] = address == previous ? found[count - frames] : describe(frame);
            }
            previous = address;
        }

        int first = skip(found, skip(found, 0, "fillInStackTrace", thrown), "<init>", thrown);
        StackTraceElement[] trace = new StackTraceElement[count - first < MAX_FRAMES ? count - first : MAX_FRAMES];
        Machine.copyWords(found, first, trace, 0, trace.length);
        return trace;
    }

    /** Points the symbol device at a call. Gives its number of source frames, or -1 without debug data. */
    private static int select(int returnAddress) {
        Machine.write(Devices.SYMBOL_ADDRESS, returnAddress - 1);
        return Machine.read(Devices.SYMBOL_ADDRESS);
    }

    private static StackTraceElement describe(int frame) {
        Machine.write(Devices.SYMBOL_FRAME, frame);
        int line = Machine.read(Devices.SYMBOL_FRAME);
        String file = part(FILE_PART);
        return new StackTraceElement(part(CLASS_PART), part(METHOD_PART), file.isEmpty() ? null : file, line);
    }

    private static String part(int which) {
        Machine.write(Devices.SYMBOL_PART, which);
        return DeviceText.read();
    }

    private static int skip(StackTraceElement[] frames, int index, String method, Class<?> thrown) {
        for (; index < frames.length && frames[index].getMethodName().equals(method); index++) {
            Class<?> owner = thrown;
            while (owner != null && !owner.name.equals(frames[index].getClassName())) owner = owner.superclass;
            if (owner == null) break;
        }
        return index;
    }
}
