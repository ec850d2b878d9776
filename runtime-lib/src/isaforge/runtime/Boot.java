package isaforge.runtime;

import java.io.PrintStream;

/** The first and last Java code of every thread. */
public final class Boot {
    private Boot() {}

    /** Null until a thread has an object. Calls through it link nothing into a program that never makes one. */
    static Threads threads;

    public static void run() {
        if (Scheduler.currentNumber() == Scheduler.FIRST_THREAD) runMain();
        else threads.runCurrent();
    }

    private static void runMain() {
        int status = 0;
        try {
            System.out = new PrintStream(new ConsoleOutput(Devices.CONSOLE_OUT));
            System.err = new PrintStream(new ConsoleOutput(Devices.CONSOLE_ERROR));
            System.in = new ConsoleInput();
            Linked.main(arguments());
        } catch (Throwable uncaught) {
            status = 1;
            report(uncaught);
        }
        if (threads == null) Shutdown.exit(status);
        else threads.endMain(status);
    }

    static String threadName() {
        return threads == null ? "main" : threads.currentName();
    }

    private static String[] arguments() {
        String[] arguments = new String[Machine.read(Devices.ARGUMENT)];
        for (int i = 0; i < arguments.length; i++) {
            Machine.write(Devices.ARGUMENT, i);
            arguments[i] = DeviceText.read();
        }
        return arguments;
    }

    static void report(Throwable uncaught) {
        // The heap may be full, so the report is built in the reserve.
        if (threads == null || uncaught instanceof OutOfMemoryError) Machine.write(Devices.GUARD, 0);
        try {
            if (threads == null) printUncaught("main", uncaught);
            else threads.handle(uncaught);
        } catch (Throwable failure) {
            // Neither the heap nor System.err can be trusted now.
            complain("\nException: ");
            complain(failure.getClass().getName());
            complain(" thrown from the UncaughtExceptionHandler in thread \"");
            complain(threadName());
            complain("\"\n");
        }
    }

    public static void printUncaught(String threadName, Throwable uncaught) {
        PrintStream stream = System.err;
        synchronized (stream) {
            stream.print("Exception in thread \"" + threadName + "\" ");
            uncaught.printStackTrace(stream);
        }
    }

    private static void complain(String text) {
        for (int i = 0; i < text.length(); i++) Machine.write(Devices.CONSOLE_ERROR, text.charAt(i) & 0xff);
    }
}
