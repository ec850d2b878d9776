package isaforge.runtime;

import java.io.PrintStream;

/** The first and last Java code of every run. */
public final class Boot {
    private Boot() {}

    public static void run() {
        try {
            System.out = new PrintStream(new ConsoleOutput(Devices.CONSOLE_OUT));
            System.err = new PrintStream(new ConsoleOutput(Devices.CONSOLE_ERROR));
            System.in = new ConsoleInput();
            Linked.main(arguments());
            Machine.write(Devices.EXIT, 0);
        } catch (Throwable uncaught) {
            report(uncaught);
            Machine.write(Devices.EXIT, 1);
        }
    }

    private static String[] arguments() {
        String[] arguments = new String[Machine.read(Devices.ARGUMENT)];
        for (int i = 0; i < arguments.length; i++) {
            Machine.write(Devices.ARGUMENT, i);
            arguments[i] = DeviceText.read();
        }
        return arguments;
    }

    private static void report(Throwable uncaught) {
        // The heap may be full, so the report is built in the reserve.
        Machine.write(Devices.GUARD, 0);
        try {
            System.err.print("Exception in thread \"main\" ");
            uncaught.printStackTrace(System.err);
        } catch (Throwable failure) {
            // Neither the heap nor System.err can be trusted now.
            complain("\nException: ");
            complain(failure.getClass().getName());
            complain(" thrown from the UncaughtExceptionHandler in thread \"main\"\n");
        }
    }

    private static void complain(String text) {
        for (int i = 0; i < text.length(); i++) Machine.write(Devices.CONSOLE_ERROR, text.charAt(i) & 0xff);
    }
}
