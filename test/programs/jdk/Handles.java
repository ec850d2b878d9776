import static java.lang.invoke.MethodHandles.*;
import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Method handles: lookups, calls with their conversions, combinators, and what each refuses. */
public class Handles {
    interface Greeter {
        String TITLE = String.valueOf("Dr");

        default String greet() { return "hello"; }
    }

    static class Base implements Greeter {
        static long total = 5;
        final int fixed = Integer.parseInt("1");
        double weight;
        String label = "base";

        Base() {}

        Base(double weight, String... labels) {
            this.weight = weight;
            label = String.join("+", labels);
        }

        String who() { return "Base"; }

        private int secret(int x) { return x + 1; }

        @Override
        public String toString() { return label + " " + weight; }
    }

    static class Middle extends Base {
        @Override
        String who() { return "Middle"; }
    }

    static class Leaf extends Middle {
        static final Lookup OWN = lookup();

        @Override
        String who() { return "Leaf"; }

        @Override
        public String greet() { return "hi"; }
    }

    abstract static class Abstract {}

    static class Lazy {
        static { System.out.println("Lazy starts"); }

        static int value = 3;
    }

    record Pair(int left, String right) {}

    interface Action {
        Object run() throws Throwable;
    }

    static void show(String title, Action action) {
        try {
            System.out.println(title + ": " + action.run());
        } catch (Throwable thrown) {
            // These messages name modules, or the JDK's own variables.
            String text = thrown.toString();
            boolean varies = thrown instanceof NullPointerException || thrown instanceof IllegalAccessException
                    || text.contains("module");
            System.out.println(title + " throws " + (varies ? thrown.getClass().getName() : text));
        }
    }

    static int subtract(int a, int b) { return a - b; }

    static int divide(int a, int b) { return a / b; }

    static String all(boolean z, byte b, char c, short s, int i, long j, float f, double d) {
        return z + " " + b + " " + c + " " + s + " " + i + " " + j + " " + f + " " + d;
    }

    static String list(String head, int... rest) { return head + Arrays.toString(rest); }

    static void say(Object what) { System.out.println("  says " + what); }

    static boolean isPositive(int x) { return x > 0; }

    static int noisy(int x) {
        say(x);
        return x * 10;
    }

    static int recover(ArithmeticException thrown, int a) { return -a; }

    static int cleanUp(Throwable thrown, int result, int a) {
        say(thrown + " " + result + " " + a);
        return result + 100;
    }

    static final MethodType UNARY = methodType(int.class, int.class);
    static final MethodType BINARY = methodType(int.class, int.class, int.class);

    /** The name is no constant here. */
    static MethodHandle own(String name, MethodType type) throws ReflectiveOperationException {
        return lookup().findStatic(Handles.class, name, type);
    }

    public static void main(String[] args) throws Throwable {
        types();
        lookups();
        refusedLookups();
        conversions();
        arrays();
        combinators();
        refusedCombinators();
    }

    static void types() {
        MethodType type = methodType(void.class, long.class, Integer.class, String[].class);
        show("type", () -> List.of(type, type.toMethodDescriptorString(), type.parameterList(), type.erase()));
        show("boxes", () -> List.of(type.wrap(), type.wrap().unwrap(), type.generic(), type.hasWrappers()));
        show("changes", () -> type.dropParameterTypes(0, 1).appendParameterTypes(char.class)
                .changeParameterType(0, Base.class).insertParameterTypes(1, List.of(byte.class))
                .changeReturnType(int.class));
        show("one object", () -> type == MethodType.fromMethodDescriptorString(type.descriptorString(), null));
        show("generic", () -> MethodType.genericMethodType(2, true));
        show("void parameter", () -> methodType(int.class, void.class));
        show("bad range", () -> type.dropParameterTypes(2, 5));
        show("bad descriptor", () -> MethodType.fromMethodDescriptorString("I", null));
        show("unknown class", () -> MethodType.fromMethodDescriptorString("(Lno/Such;)V", null));
    }

    static void lookups() throws Throwable {
        Lookup lookup = lookup();
        MethodType text = methodType(String.class);
        show("lookups", () -> List.of(lookup, lookup.lookupModes(), publicLookup(), lookup.in(Stranger.class)));
        MethodHandle who = lookup.findVirtual(Base.class, "who", text);
        show("virtual", () -> who + " " + (String) who.invokeExact((Base) new Leaf()) + who.invoke(new Base()));
        show("null receiver", () -> who.invoke(null));
        show("interface", () -> lookup.findVirtual(Greeter.class, "greet", text).invoke(new Leaf()));
        show("default", () -> lookup.findVirtual(Middle.class, "greet", text).invoke(new Middle()));
        show("Object's", () -> lookup.findVirtual(Greeter.class, "toString", text).invoke(new Base()));
        show("special", () -> Leaf.OWN.findSpecial(Base.class, "who", text, Leaf.class).invoke(new Leaf()));
        show("special default", () -> privateLookupIn(Greeter.class, lookup)
                .unreflectSpecial(Greeter.class.getMethod("greet"), Greeter.class).invoke(new Leaf()));
        show("private", () -> lookup.findVirtual(Base.class, "secret", UNARY).invoke(new Leaf(), 1));
        show("stranger's", () -> privateLookupIn(Stranger.class, lookup)
                .findStatic(Stranger.class, "hidden", text).invoke());
        show("bound", () -> lookup.bind(new Middle(), "who", text).invoke());
        show("String", () -> publicLookup()
                .findVirtual(String.class, "replace", methodType(String.class, char.class, char.class))
                .invoke("daddy", 'd', 'n'));
        show("Integer", () -> lookup.findStatic(Integer.class, "sum", BINARY).invoke(2, 3));
        show("a list", () -> {
            Object list = lookup.findConstructor(ArrayList.class, methodType(void.class)).invoke();
            lookup.findVirtual(List.class, "add", methodType(boolean.class, Object.class)).invoke(list, 1.5);
            return list;
        });
        MethodHandle create = lookup.findConstructor(Base.class, methodType(void.class, double.class, String[].class));
        show("constructor", () -> create + " " + create.invoke(2, "a", "b"));
        show("abstract", () -> lookup.findConstructor(Abstract.class, methodType(void.class)).invoke());
        show("record", () -> lookup.unreflectConstructor(Pair.class.getDeclaredConstructor(int.class, String.class))
                .invoke(1, "r"));
        show("unreflect", () -> lookup.unreflect(Base.class.getDeclaredMethod("who")).invoke(new Leaf()));

        Leaf leaf = new Leaf();
        lookup.findSetter(Leaf.class, "weight", double.class).invoke(leaf, 7L);
        lookup.unreflectSetter(Base.class.getDeclaredField("label")).invoke(leaf, "set");
        lookup.findStaticSetter(Base.class, "total", long.class).invokeExact(1L << 40);
        show("fields", () -> leaf + " " + lookup.findGetter(Base.class, "weight", double.class).invoke(leaf) + " "
                + (long) lookup.unreflectGetter(Base.class.getDeclaredField("total")).invokeExact());
        show("of an interface", () -> lookup.findStaticGetter(Leaf.class, "TITLE", String.class).invoke());
        MethodHandle lazy = lookup.findStaticGetter(Lazy.class, "value", int.class);
        show("before", () -> lazy);
        show("after", () -> lazy.invoke());
        Field fixed = Base.class.getDeclaredField("fixed");
        show("final", () -> lookup.unreflectSetter(fixed));
        fixed.setAccessible(true);
        show("final, made accessible", () -> lookup.unreflectSetter(fixed).invoke(leaf, 9) + " " + leaf.fixed);
    }

    static void refusedLookups() {
        Lookup lookup = lookup();
        MethodType text = methodType(String.class);
        show("no method", () -> lookup.findVirtual(Base.class, "absent", text));
        show("other result", () -> lookup.findVirtual(Base.class, "who", methodType(Object.class)));
        show("not static", () -> lookup.findStatic(Base.class, "who", text));
        show("static", () -> lookup.findVirtual(Handles.class, "subtract", BINARY));
        show("no constructor", () -> lookup.findConstructor(Base.class, methodType(void.class, long.class)));
        show("no field", () -> lookup.findGetter(Base.class, "weight", int.class));
        show("static field", () -> lookup.findSetter(Base.class, "total", long.class));
        show("final field", () -> lookup.findSetter(Base.class, "fixed", int.class));
        show("not public", () -> publicLookup().findVirtual(Base.class, "who", text));
        show("not ours", () -> lookup.findStatic(Stranger.class, "hidden", text));
        show("not our super", () -> lookup.findSpecial(Base.class, "who", text, Leaf.class));
        show("no privilege", () -> privateLookupIn(Base.class, publicLookup()));
    }

    static void conversions() throws Throwable {
        MethodHandle subtract = own("subtract", BINARY);
        show("exact", () -> (int) subtract.invokeExact(5, 3));
        show("exact, other result", () -> subtract.invokeExact(5, 3));
        show("exact, other argument", () -> (int) subtract.invokeExact((short) 5, 3));
        show("widened", () -> (double) subtract.invoke((byte) 5, (Object) 'a'));
        show("narrowed", () -> subtract.invoke(5L, 3));
        show("too few", () -> subtract.invoke(5));
        show("wrong box", () -> subtract.invoke((Object) 5L, 3));
        show("no box", () -> subtract.invoke((Object) "5", 3));
        show("null", () -> subtract.invoke((Integer) null, 3));
        show("with arguments", () -> subtract.invokeWithArguments(List.of(9, (short) 4)));
        show("with too many", () -> subtract.invokeWithArguments(1, 2, 3));
        show("cast", () -> (Integer) identity(Object.class).invoke("text"));
        show("void gives zero", () -> (long) own("say", methodType(void.class, Object.class)).invoke(1));
        MethodHandle all = own("all", MethodType.fromMethodDescriptorString("(ZBCSIJFD)Ljava/lang/String;", null));
        show("every type", () -> (String) all.invokeExact(true, (byte) -1, 'c', (short) -2, 3, -4L, 5.5f, 6.5));

        Class<?>[] types = {
            boolean.class, byte.class, char.class, short.class, int.class, long.class, float.class, double.class,
            Integer.class, Character.class, Number.class, Comparable.class, Object.class, String.class,
        };
        Object[] values = {
            true, (byte) -3, 'x', (short) -300, 70001, 1L << 33, 2.5f, -1e10, 7, 'y', 8L, 9, (byte) 1, "s",
        };
        for (int i = 0; i < types.length; i++) {
            StringBuilder line = new StringBuilder(types[i].getSimpleName());
            for (Class<?> to : types) {
                MethodType type = methodType(to, types[i]);
                Object value = values[i];
                line.append(' ').append(outcome(() -> identity(to).asType(type).invoke(value)));
                line.append('/').append(outcome(() -> explicitCastArguments(identity(to), type).invoke(value)));
            }
            System.out.println(line);
        }
    }

    static Object outcome(Action action) {
        try {
            Object result = action.run();
            return result instanceof Character unit ? "#" + (int) unit : result;
        } catch (Throwable thrown) {
            return thrown.getClass().getSimpleName().substring(0, 5);
        }
    }

    static void arrays() throws Throwable {
        MethodHandle list = own("list", methodType(String.class, String.class, int[].class));
        MethodHandle subtract = own("subtract", BINARY);
        show("varargs", () -> list.isVarargsCollector() + " " + list.invoke("a") + list.invoke("b", 1, 'c'));
        show("varargs, given an array", () -> list.invoke("a", new int[] {4}));
        show("varargs, with arguments", () -> list.invokeWithArguments("a", 1, 2, 3));
        show("varargs, too few", () -> list.invoke());
        show("fixed", () -> list.asFixedArity().invoke("a", 1, 2));
        show("bound is fixed", () -> list.bindTo("a").isVarargsCollector());
        show("collector", () -> (String) list.asCollector(int[].class, 2).invokeExact("c", 1, 2));
        show("wrong collector", () -> list.asCollector(long[].class, 2));
        show("made varargs", () -> Arrays.toString((long[]) identity(long[].class).withVarargs(true).invoke(1, 2L)));
        show("spreader", () -> subtract.asSpreader(Object[].class, 2).invoke(new Object[] {7, 2}));
        show("spreader in front", () -> subtract.asSpreader(0, short[].class, 1).invoke(new short[] {7}, 1));
        show("wrong length", () -> subtract.asSpreader(int[].class, 2).invoke(new int[3]));
        show("wrong spreader", () -> subtract.asSpreader(long[].class, 2));
        show("elements", () -> {
            Object array = arrayConstructor(double[].class).invoke(2);
            arrayElementSetter(double[].class).invoke(array, 1, 4);
            return arrayLength(double[].class).invoke(array) + " "
                    + arrayElementGetter(double[].class).invoke(array, 1);
        });
        show("out of bounds", () -> arrayElementGetter(String[].class).invoke(new String[1], 1));
        show("store", () -> arrayElementSetter(Object[].class).invoke(new String[1], 0, 1));
    }

    static void combinators() throws Throwable {
        MethodHandle subtract = own("subtract", BINARY);
        MethodHandle divide = own("divide", BINARY);
        MethodHandle noisy = own("noisy", UNARY);
        MethodHandle say = own("say", methodType(void.class, Object.class)).asType(methodType(void.class, int.class));
        show("insert", () -> (int) insertArguments(subtract, 1, 'a').invokeExact(100));
        show("drop", () -> dropArguments(subtract, 1, String.class, long.class).invoke(9, "x", 1, 2));
        show("permute", () -> permuteArguments(subtract, BINARY, 1, 0).invoke(1, 10));
        show("repeat", () -> permuteArguments(divide, UNARY, 0, 0).invoke(6));
        show("filter", () -> filterArguments(subtract, 0, noisy, noisy).invoke(3, 1));
        show("filter one", () -> filterArguments(subtract, 0, null, noisy).invoke(3, 1));
        show("filter result", () -> filterReturnValue(subtract, noisy).invoke(3, 1));
        show("filter void", () -> filterReturnValue(say, constant(long.class, 4)).invoke(3));
        show("collect", () -> collectArguments(subtract, 1, divide).invoke(10, 8, 2));
        show("fold", () -> foldArguments(subtract, noisy).invoke(3));
        show("fold void", () -> foldArguments(subtract, 1, say).invoke(3, 2));
        MethodHandle guarded = guardWithTest(own("isPositive", methodType(boolean.class, int.class)), divide, subtract);
        show("guard", () -> guarded.invoke(8, 2) + " " + guarded.invoke(-8, 2));
        MethodHandle recover = own("recover", methodType(int.class, ArithmeticException.class, int.class));
        MethodHandle caught = catchException(divide, ArithmeticException.class, recover);
        show("catch", () -> caught.invoke(8, 2) + " " + caught.invoke(8, 0));
        MethodHandle cleaned = tryFinally(divide, own("cleanUp", BINARY.insertParameterTypes(0, Throwable.class)));
        show("finally", () -> cleaned.invoke(8, 2));
        show("finally, thrown", () -> cleaned.invoke(8, 0));
        show("throw", () -> throwException(int.class, Exception.class).invoke(new java.io.IOException("checked")));
        show("values", () -> zero(float.class).invoke() + " " + empty(UNARY).invoke(1)
                + constant(String.class, null).invoke());
        show("no result", () -> dropReturn(noisy).invoke(1));
        show("invokers", () -> exactInvoker(BINARY).invoke(subtract, 3, 1) + " "
                + invoker(BINARY.generic()).invoke(subtract, 3, 1) + " "
                + spreadInvoker(BINARY, 1).invoke(subtract, 3, new Object[] {1}));
        show("exact invoker", () -> exactInvoker(UNARY).invoke(subtract, 3));
    }

    static void refusedCombinators() throws Throwable {
        MethodHandle subtract = own("subtract", BINARY);
        MethodHandle text = identity(String.class);
        show("bind a primitive", () -> subtract.bindTo(1));
        show("bind another class", () -> text.bindTo(1));
        show("insert too many", () -> insertArguments(subtract, 0, 1, 2, 3));
        show("insert too late", () -> insertArguments(subtract, 2, 1));
        show("insert a long", () -> outcome(() -> insertArguments(subtract, 0, 1L)));
        show("filter", () -> filterArguments(subtract, 0, text));
        show("filter result", () -> filterReturnValue(subtract, text));
        show("permute", () -> permuteArguments(subtract, UNARY, 0, 1));
        show("fold", () -> foldArguments(subtract, text));
        show("guard", () -> guardWithTest(subtract, subtract, subtract));
        show("fallback", () -> guardWithTest(constant(boolean.class, true), subtract, text));
        show("catch", () -> catchException(subtract, Error.class, subtract));
        show("identity", () -> MethodHandles.identity(void.class));
    }
}

class Stranger {
    private static String hidden() { return "hidden"; }
}
