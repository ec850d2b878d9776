package isaforge.reflect;

import isaforge.memory.Kinds;
import isaforge.runtime.AnnotationValue;
import isaforge.runtime.Machine;
import java.lang.annotation.AnnotationTypeMismatchException;
import java.lang.reflect.Array;

/** Makes the objects that the elements of annotations give. An array is made anew each time, so it is never shared. */
public final class ElementValues {
    private ElementValues() {}

    @SuppressWarnings({"unchecked", "rawtypes"})
    public static Object of(AnnotationValue value) {
        return switch (value.kind) {
            case AnnotationValue.ANNOTATION -> AnnotationObject.of(value);
            case AnnotationValue.ARRAY -> array(value);
            case AnnotationValue.PRIMITIVE -> Kinds.box((long) value.high << 32 | value.low & 0xffffffffL, kind(value));
            case AnnotationValue.STRING -> value.text;
            case AnnotationValue.CLASS -> value.type;
            case AnnotationValue.ENUM -> constant(value);
            case AnnotationValue.MISSING_CLASS ->
                    throw new TypeNotPresentException(value.text, new ClassNotFoundException(value.text));
            case AnnotationValue.MISSING_CONSTANT ->
                    throw new EnumConstantNotPresentException((Class) value.type, value.text);
            default -> throw new AnnotationTypeMismatchException(null, value.text);
        };
    }

    static int kind(AnnotationValue primitive) {
        return Kinds.of(primitive.type);
    }

    static boolean isFailure(AnnotationValue value) {
        return value.kind >= AnnotationValue.MISSING_CLASS;
    }

    private static Object array(AnnotationValue value) {
        Object array = Machine.allocate(value.type.allocationIndex(), value.parts.length);
        for (int i = 0; i < value.parts.length; i++) Array.set(array, i, of(value.parts[i]));
        return array;
    }

    private static Object constant(AnnotationValue value) {
        for (Object constant : value.type.getEnumConstantsShared()) {
            if (((Enum<?>) constant).name().equals(value.text)) return constant;
        }
        return null;
    }

    /** An array's hash is that of Arrays.hashCode. */
    static int hash(AnnotationValue value) {
        if (isFailure(value)) return value.hashCode();
        if (value.kind != AnnotationValue.ARRAY) return of(value).hashCode();
        int hash = 1;
        for (AnnotationValue part : value.parts) hash = 31 * hash + hash(part);
        return hash;
    }

    static boolean areEqual(Object ours, Object other) {
        if (other == null || !ours.getClass().isArray()) return ours.equals(other);
        int length = Array.getLength(ours);
        if (!other.getClass().isArray() || Array.getLength(other) != length) return false;
        for (int i = 0; i < length; i++) {
            if (!Array.get(ours, i).equals(Array.get(other, i))) return false;
        }
        return true;
    }
}
