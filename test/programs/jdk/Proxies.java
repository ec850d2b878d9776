import java.io.*;
import java.lang.annotation.*;
import java.lang.reflect.*;
import java.util.*;
import java.util.concurrent.Callable;
import java.util.function.*;

public class Proxies {
    public interface Numbers {
        long mix(boolean z, byte b, char c, short s, int i, long j, float f, double d, int[] array);
        double half(double value);
        char letter();
        void nothing();
    }

    interface Greeter {
        String name();
        default String greet(int times, long pause) { return ("hello " + name() + pause).repeat(times); }
        default void fail() throws IOException { throw new IOException("by default"); }
        static String helper() { return "static"; }
    }

    interface Loud extends Greeter {
        default String greet(int times, long pause) { return "HELLO"; }
    }

    interface Reads { Object get() throws IOException, InterruptedException; }
    interface Finds { Object get() throws FileNotFoundException; }
    interface Narrow { String get(); }
    interface Counts { int get(); }
    interface Boxes { Integer get(); }
    interface Injected { int size(); }
    sealed interface Closed permits Only {}
    record Only() implements Closed {}

    @Retention(RetentionPolicy.RUNTIME) @interface Path { String value(); }
    interface Service { @Path("/users") List<String> users(@Path("id") int id); }

    static class Store implements Narrow, Comparable<String>, Serializable {
        Injected injected;
        public String get() { return "stored"; }
        public int compareTo(String other) { return other.length(); }
    }

    static class Shop extends Store implements Injected {
        public int size() { return 1; }
    }

    static final ClassLoader LOADER = Proxies.class.getClassLoader();
    static final Class<?>[] READS_AND_FINDS = {Reads.class, Finds.class};

    static <T> T make(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(LOADER, new Class<?>[] {type}, handler));
    }

    static Object makeAll(InvocationHandler handler, Class<?>... types) {
        return Proxy.newProxyInstance(LOADER, types, handler);
    }

    static <T> T giving(Class<T> type, Object result) {
        Supplier<T> later = () -> make(type, (proxy, method, arguments) -> result);
        return later.get();
    }

    static Object logging(Object target) {
        return Proxy.newProxyInstance(LOADER, target.getClass().getInterfaces(), (proxy, method, arguments) -> {
            System.out.println(method + " " + Arrays.toString(arguments));
            return method.invoke(target, arguments);
        });
    }

    static Object withAllInterfaces(Object target) {
        List<Class<?>> found = new ArrayList<>();
        for (Class<?> type = target.getClass(); type != null; type = type.getSuperclass()) {
            Collections.addAll(found, type.getInterfaces());
        }
        InvocationHandler handler = (proxy, method, arguments) -> method.invoke(target, arguments);
        return Proxy.newProxyInstance(LOADER, found.toArray(new Class<?>[0]), handler);
    }

    static InvocationHandler throwing(Throwable thrown) {
        return (proxy, method, arguments) -> { throw thrown; };
    }

    static void show(Callable<Object> step) {
        try {
            System.out.println(step.call());
        } catch (ClassCastException | NullPointerException thrown) {
            System.out.println(thrown.getClass());
        } catch (Throwable thrown) {
            System.out.println(thrown + " from " + thrown.getCause());
        }
    }

    static void calls() {
        List<Method> seen = new ArrayList<>();
        Numbers numbers = make(Numbers.class, (proxy, method, arguments) -> {
            seen.add(method);
            System.out.println(method.getDeclaringClass() + " " + method.getName() + Arrays.deepToString(arguments));
            return switch (method.getName()) {
                case "mix" -> 1L << 40;
                case "half" -> (Double) arguments[0] / 2;
                case "letter" -> 'q';
                case "hashCode" -> 77;
                case "equals" -> proxy == arguments[0];
                default -> "text";
            };
        });
        show(() -> numbers.mix(true, (byte) -1, 'c', (short) -2, 3, -4L, 5.5f, 6.25, new int[] {7}));
        show(() -> numbers.half(3) + numbers.half(5) + " " + numbers.letter() + (seen.get(1) == seen.get(2)));
        numbers.nothing();
        show(() -> numbers + " " + numbers.hashCode() + numbers.equals(numbers) + numbers.equals(null));
        show(() -> giving(Counts.class, null).get());
        show(() -> giving(Counts.class, (short) 1).get());
        show(() -> giving(Narrow.class, 1).get());
        show(() -> giving(IntSupplier.class, 12).getAsInt());
        show(() -> make(Service.class, (proxy, method, arguments) -> List.of(
                method.getAnnotation(Path.class).value(), method.getGenericReturnType().toString(),
                method.getParameterAnnotations()[0][0].toString())).users(1));
    }

    @SuppressWarnings({"unchecked", "deprecation"})
    static void lists() {
        Object store = logging(new Store());
        show(() -> ((Narrow) store).get() + ((Comparable<String>) store).compareTo("four"));
        show(() -> ((Function<String, Object>) logging((Function<String, Object>) String::length)).apply("abc"));
        show(() -> ((List<String>) logging(new ArrayList<>(List.of("a", "b")))).get(1));
        show(() -> ((Narrow) withAllInterfaces(new Shop())).get());
        InvocationHandler naming = (proxy, method, arguments) -> method.toString();
        Object both = makeAll(naming, Reads.class, Narrow.class);
        show(() -> ((Reads) both).get() + ", " + ((Narrow) both).get());
        show(() -> ((Reads) makeAll(naming, Finds.class, Reads.class)).get());
        show(() -> makeAll(naming));
        show(() -> Arrays.toString(both.getClass().getInterfaces()) + both.getClass().getSuperclass());
        show(() -> Proxy.isProxyClass(both.getClass()) + " " + Proxy.isProxyClass(Proxy.class));
        show(() -> both.getClass() == makeAll(naming, Reads.class, Narrow.class).getClass());
        show(() -> (Proxy.getInvocationHandler(both) == naming) + " " + (both.getClass().getClassLoader() == LOADER));
        show(() -> Proxy.getProxyClass(LOADER, Runnable.class, Closeable.class)
                .getConstructor(InvocationHandler.class).newInstance(naming));
        show(() -> makeAll(naming, Class.forName("java.util.RandomAccess")));
        show(() -> ((Injected) giving(Store.class.getDeclaredField("injected").getType(), 3)).size());
    }

    static void exceptions() {
        for (Throwable thrown : List.of(new FileNotFoundException("a"), new IOException("b"),
                new InterruptedException("c"), new IllegalStateException("d"), new AssertionError("e"))) {
            show(() -> make(Reads.class, throwing(thrown)).get());
            show(() -> ((Reads) Proxy.newProxyInstance(LOADER, READS_AND_FINDS, throwing(thrown))).get());
        }
        InvocationHandler handler = throwing(new Error());
        show(() -> makeAll(handler, String.class));
        show(() -> makeAll(handler, Closed.class));
        show(() -> makeAll(handler, Reads.class, Reads.class));
        show(() -> makeAll(handler, Reads.class, Counts.class));
        show(() -> makeAll(handler, Narrow.class, Boxes.class));
        show(() -> makeAll(null, Reads.class));
        show(() -> Proxy.getInvocationHandler("text"));
    }

    static void defaults() throws Exception {
        InvocationHandler handler = (proxy, method, arguments) ->
                method.isDefault() ? InvocationHandler.invokeDefault(proxy, method, arguments) : "proxy";
        Greeter greeter = make(Greeter.class, handler);
        show(() -> greeter.greet(2, 5) + make(Loud.class, handler).greet(1, 1));
        show(() -> giving(Greeter.class, "not the default").greet(1, 1));
        show(() -> { make(Loud.class, handler).fail(); return null; });
        Method greet = Greeter.class.getMethod("greet", int.class, long.class);
        Method name = Greeter.class.getMethod("name");
        invokeDefault(greeter, greet, (short) 1, 2);
        invokeDefault(greeter, name);
        invokeDefault("text", greet, 1, 2L);
        invokeDefault(make(Loud.class, handler), greet, 1, 2L);
        invokeDefault(make(Reads.class, handler), greet, 1, 2L);
    }

    static void invokeDefault(Object proxy, Method method, Object... arguments) {
        try {
            System.out.println(InvocationHandler.invokeDefault(proxy, method, arguments));
        } catch (Throwable thrown) {
            System.out.println(thrown);
        }
    }

    public static void main(String[] args) throws Exception {
        calls();
        lists();
        exceptions();
        defaults();
    }
}
