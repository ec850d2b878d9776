package java.lang;

import isaforge.runtime.Devices;
import isaforge.runtime.Machine;
import isaforge.runtime.Shutdown;
import java.io.File;
import java.io.IOException;

public class Runtime {
    public void exit(int status) {
        System.exit(status);
    }

    public void halt(int status) {
        Shutdown.halt(status);
    }

    public void addShutdownHook(Thread hook) {
        Shutdown.addHook(hook);
    }

    public boolean removeShutdownHook(Thread hook) {
        return Shutdown.removeHook(hook);
    }

    /** Programs size their pools by half of this, or by one less, and a pool needs a thread. */
    public int availableProcessors() {
        return 2;
    }

    public long maxMemory() {
        return Machine.read(Devices.HEAP_SIZE);
    }

    public long totalMemory() {
        return maxMemory();
    }

    public long freeMemory() {
        return Machine.read(Devices.HEAP_FREE);
    }

    public void gc() {
        System.gc();
    }

    public void runFinalization() {}

    public Process exec(String[] command, String[] environment, File folder) throws IOException {
        throw new IOException("Cannot run program \"" + command[0] + "\": this machine has no processes");
    }

    public void load(String path) {
        loadLibrary(path);
    }

    public void loadLibrary(String name) {
        throw new UnsatisfiedLinkError("Cannot load " + name + ": this machine has no native libraries");
    }
}
