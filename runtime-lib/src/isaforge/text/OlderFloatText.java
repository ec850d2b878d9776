package isaforge.text;

import jdk.internal.math.FloatingDecimal;

/** Before release 19 the JDK sometimes printed a digit too many, which only its own code can repeat. */
public final class OlderFloatText {
    private OlderFloatText() {}

    public static String of(double value) {
        return FloatingDecimal.toJavaFormatString(value);
    }

    public static String of(float value) {
        return FloatingDecimal.toJavaFormatString(value);
    }
}
