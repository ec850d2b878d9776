package isaforge.runtime;

import java.io.InputStream;
import java.util.Objects;

public final class ConsoleInput extends InputStream {
    @Override
    public int read() {
        return Machine.read(Devices.CONSOLE_IN);
    }

    /** Waits only for the first byte, so that an interactive program does not wait for a full buffer. */
    @Override
    public int read(byte[] target, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, target.length);
        int count = 0;
        for (int wanted = Math.min(length, 1); count < wanted; ) {
            int value = read();
            if (value < 0) return count == 0 ? -1 : count;
            target[offset + count++] = (byte) value;
            if (count == 1) wanted += Math.min(length - 1, available());
        }
        return count;
    }

    @Override
    public int available() {
        return Machine.read(Devices.CONSOLE_AVAILABLE);
    }
}
