package isaforge.reflect;

import isaforge.memory.Kinds;
import isaforge.runtime.AnnotationValue;

/** Writes an annotation as Java source, in the manner of JDK 17. */
final class AnnotationText {
    private AnnotationText() {}

    private static final String ESCAPED = "\b\f\n\r\t'\"\\";
    private static final String ESCAPES = "bfnrt'\"\\";

    static StringBuilder append(StringBuilder out, AnnotationValue value) {
        return switch (value.kind) {
            case AnnotationValue.ANNOTATION -> parts(out.append('@').append(value.type.name).append('('), value, ')');
            case AnnotationValue.ARRAY -> parts(out.append('{'), value, '}');
            case AnnotationValue.PRIMITIVE -> primitive(out, value);
            case AnnotationValue.STRING -> quoted(out, value.text, '"');
            case AnnotationValue.CLASS -> out.append(value.type.getTypeName()).append(".class");
            case AnnotationValue.ENUM -> out.append(ElementValues.of(value).toString());
            case AnnotationValue.MISSING_CLASS -> out.append(value.text + ".class /* Warning: type not present! */");
            case AnnotationValue.MISSING_CONSTANT -> out.append(value.text + " /* Warning: constant not present! */");
            default -> out.append("/* Warning type mismatch! \"" + value.text + "\" */");
        };
    }

    private static StringBuilder parts(StringBuilder out, AnnotationValue whole, char end) {
        AnnotationValue[] parts = whole.parts;
        for (int i = 0; i < parts.length; i++) {
            if (i > 0) out.append(", ");
            String name = parts[i].name;
            if (name != null && (parts.length > 1 || !name.equals("value"))) out.append(name).append('=');
            append(out, parts[i]);
        }
        return out.append(end);
    }

    private static StringBuilder primitive(StringBuilder out, AnnotationValue value) {
        String plain = ElementValues.of(value).toString();
        return switch (ElementValues.kind(value)) {
            case Kinds.BYTE -> hexadecimal(out.append("(byte)0x"), value.low, 2);
            case Kinds.CHAR -> quoted(out, plain, '\'');
            case Kinds.LONG -> out.append(plain).append('L');
            case Kinds.FLOAT -> floating(out, plain, "f");
            case Kinds.DOUBLE -> floating(out, plain, "");
            default -> out.append(plain);
        };
    }

    /** A value that has no literal is written as a division by zero. */
    private static StringBuilder floating(StringBuilder out, String plain, String suffix) {
        if (plain.equals("NaN")) out.append("0.0").append(suffix).append("/0.0");
        else if (!plain.endsWith("Infinity")) out.append(plain);
        else out.append(plain.startsWith("-") ? "-1.0" : "1.0").append(suffix).append("/0.0");
        return out.append(suffix);
    }

    private static StringBuilder quoted(StringBuilder out, String text, char quote) {
        out.append(quote);
        for (int i = 0; i < text.length(); i++) {
            char unit = text.charAt(i);
            int escape = ESCAPED.indexOf(unit);
            if (escape >= 0) out.append('\\').append(ESCAPES.charAt(escape));
            else if (unit >= ' ' && unit <= '~') out.append(unit);
            else hexadecimal(out.append("\\u"), unit, 4);
        }
        return out.append(quote);
    }

    private static StringBuilder hexadecimal(StringBuilder out, int value, int digits) {
        for (int i = digits - 1; i >= 0; i--) out.append("0123456789abcdef".charAt(value >> 4 * i & 15));
        return out;
    }
}
