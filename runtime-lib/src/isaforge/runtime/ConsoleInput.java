package isaforge.runtime;

import java.io.InputStream;
import java.util.Objects;

final class ConsoleInput extends InputStream {
    @Override
    public int read() {
        return Machine.read(Devices.CONSOLE_IN);
    }

    /** Stops after a line, so that an interactive program does not wait for a full buffer. */
    @Override
    public int read(byte[] target, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, target.length);
        int count = 0;
        while (count < length) {
            int value = read();
            if (value < 0) return count == 0 ? -1 : count;
            target[offset + count++] = (byte) value;
            if (value == '\n') break;
        }
        return count;
    }
}
