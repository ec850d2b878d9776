package isaforge.runtime;

import java.lang.annotation.Annotation;

/** An annotation or the value of one of its elements, as the linker describes it. Equal ones are shared. */
public final class AnnotationValue {
    // The kinds. annotation-values.ts, in the linker, has the same numbers.
    /** Its parts are its elements, defaults included. */
    public static final int ANNOTATION = 0;
    public static final int ARRAY = 1;
    public static final int PRIMITIVE = 2;
    public static final int STRING = 3;
    public static final int CLASS = 4;
    public static final int ENUM = 5;
    // These throw when the element is read. The text names what is missing, or what was found.
    public static final int MISSING_CLASS = 6;
    public static final int MISSING_CONSTANT = 7;
    public static final int MISMATCH = 8;
    /** Its parts are the annotations of a parameter, or of the place in a type that its text encodes. */
    public static final int GROUP = 9;

    public int kind;
    /** The element that has this value. */
    public String name;
    /** The class of the value, or for the kind CLASS the value itself. */
    public Class<?> type;
    /** A string, or the name of an enum constant. */
    public String text;
    /** The bits of a primitive value. */
    public int high;
    public int low;
    public AnnotationValue[] parts;

    /** Made when it is first asked for. */
    public Annotation object;

    private AnnotationValue() {}
}
