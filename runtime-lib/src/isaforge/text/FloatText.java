package isaforge.text;

import isaforge.math.Ieee;

/** When linking with JDK 17 or 18, the linker takes OlderFloatText for this class. */
public final class FloatText {
    private FloatText() {}

    public static String of(double value) {
        return FloatPrinter.decimal(value, Ieee.DOUBLE);
    }

    public static String of(float value) {
        return FloatPrinter.decimal(value, Ieee.FLOAT);
    }
}
