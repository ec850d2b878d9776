package isaforge.runtime;

import java.io.OutputStream;

final class ConsoleOutput extends OutputStream {
    private final int device;

    ConsoleOutput(int device) {
        this.device = device;
    }

    @Override
    public void write(int value) {
        Machine.write(device, value & 0xff);
    }
}
