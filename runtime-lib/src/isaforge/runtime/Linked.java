package isaforge.runtime;

/** What only the linker knows. It fills in a field or supplies a body only if the program uses it. */
public final class Linked {
    private Linked() {}

    /** By class index. */
    public static Class<?>[] classes;

    /** The classes of boolean, byte, char, short, int, long, float, double and void. */
    public static Class<?>[] primitives;

    public static Class<?> mainClass;

    /** Every string literal of the image. */
    public static String[] literals;

    /** The fields, methods and constructors that reflection can find. */
    public static Member[] members;

    /** For the serialisable classes that object streams may meet, and for all array classes. */
    public static SerialForm[] serialForms;

    /** The name of a service and of one of its providers, in turn. */
    public static String[] services;

    /** In class path order. A name may come more than once. */
    public static Resource[] resources;

    /** The package-info classes of the application. */
    public static Class<?>[] packages;

    public static ProxyClass[] proxies;

    /** By the number that a proxy's method passes. Null for those that nothing calls. */
    public static ProxyMethod[] proxyMethods;

    /** Initialises a class that reflection can find; does nothing for any other. */
    public static native void initialize(Class<?> type);

    /** Calls the method or constructor of this {@link Member#slot}. The arguments must suit it. */
    public static native Object invoke(int slot, Object receiver, Object[] arguments) throws Throwable;

    /** Like {@link #invoke}, for a default method of a proxy's interface, which runs even though it is overridden. */
    public static native Object invokeDefault(int slot, Object proxy, Object[] arguments) throws Throwable;

    /** An instance of one of the {@link #proxies}, without a handler. */
    public static native Object newProxy(Class<?> proxyClass);

    /** A blank isaforge.reflect.AnnotationObject that implements this annotation type. */
    public static native Object newAnnotation(Class<?> type);

    /** Calls an element of an annotation that the program itself implements. The name must be a literal. */
    public static native Object annotationElement(Class<?> type, String name, Object annotation);

    /** Calls just that instance method, even if the receiver's class overrides it. It must not be abstract. */
    public static native Object invokeSpecial(int slot, Object receiver, Object[] arguments) throws Throwable;

    /** An instance as deserialisation creates it, by the constructor in its form. Null for an abstract class. */
    public static native Object newSerializable(Class<?> type) throws Throwable;

    /** An instance on which no constructor has run; null unless reflection can create the class that way. */
    public static native Object allocate(Class<?> type);

    /** Initialises the main class and calls its main method. */
    public static native void main(String[] arguments) throws Throwable;

    /** A new Charset for each of the JDK's character sets that the program names or keeps. */
    public static native Object[] charsets();

    /** Calls values() of an enum class; null for any other class. */
    public static native Object[] enumValues(Class<?> type);
}
