import static java.lang.annotation.ElementType.*;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.*;
import java.lang.reflect.*;
import java.util.*;
import java.util.function.Supplier;

public class Annotating {
    enum Colour { RED, GREEN { @Override public String toString() { return "green"; } } }

    @Retention(RUNTIME) @interface Name { String value(); }
    @Retention(RUNTIME) @interface Marker {}
    @Retention(RetentionPolicy.CLASS) @interface Unseen { int value(); }

    @Retention(RUNTIME)
    @interface Scalars {
        boolean z(); byte b(); char c(); short s(); int i(); long j(); float f(); double d(); String text();
    }

    @Retention(RUNTIME)
    @interface Lists {
        boolean[] z(); byte[] b(); char[] c(); short[] s(); int[] i(); long[] j(); float[] f(); double[] d();
        String[] texts(); Name[] names();
    }

    @Retention(RUNTIME)
    @interface Others { Colour colour(); Colour[] colours(); Class<?> type(); Class<?>[] types(); Unseen nested(); }

    // The order of defaults whose names share a hash bucket is left to chance, so these do not.
    @Retention(RUNTIME)
    @interface Defaults {
        int d() default 4;
        String given();
        long[] b() default {1, 2};
        Name c() default @Name("inner");
        Class<? extends Supplier<String>> a() default Greeter.class;
    }

    public static class Greeter implements Supplier<String> {
        public String get() { return "hello"; }
    }

    @Retention(RUNTIME) @Inherited @interface Passed { int value(); }
    @Retention(RUNTIME) @Inherited @Repeatable(Tags.class) @interface Tag { String value(); }
    @Retention(RUNTIME) @Inherited @interface Tags { Tag[] value(); }
    @Retention(RUNTIME) @Target(RECORD_COMPONENT) @interface Component {}
    @Retention(RUNTIME) @Target(FIELD) @interface Stored {}
    @Retention(RUNTIME) @Target({TYPE_USE, TYPE_PARAMETER}) @interface T { int value(); }

    @Scalars(z = true, b = -2, c = '\'', s = -300, i = 7, j = -1L << 40, f = 1.5f, d = -0.0, text = "a\"\n\u00e9'\\")
    @Lists(z = {true, false}, b = {1, -1}, c = {'x', '"', 0}, s = 3, i = {}, j = {Long.MIN_VALUE, 5},
            f = {Float.NaN, 1f / 0, -1f / 0}, d = {Double.NaN, 1.0 / 0, -1.0 / 0, 1e100},
            texts = {"", "b"}, names = {@Name("x"), @Name("y")})
    @Others(colour = Colour.GREEN, colours = {Colour.RED, Colour.GREEN}, type = void.class,
            types = {int.class, long[][].class, Map.Entry.class, BitSet[].class}, nested = @Unseen(3))
    @Defaults(given = "x", d = 5)
    @Unseen(1)
    static class Everything {}

    @Name("base") @Passed(1) @Tag("a") @Tag("b") static class Base {}
    @Passed(9) interface Face {}
    @Marker static class Middle extends Base implements Face {}
    @Marker @Tag("c") @Passed(2) static class Leaf extends Middle {}

    static class Members {
        @Name("field") @Tag("one") int field;
        @Defaults(d = 4, given = "x") int explicit;
        @Defaults(given = "x") int implicit;

        @Name("constructor") Members(@Marker int first, String second) {}

        @Tag("x") @Deprecated(since = "2") @Tags({@Tag("y"), @Tag("z")})
        void method(int plain, @Name("p") @Tag("1") @Tag("2") String marked) {}

        void bare(int one, int two) {}

        class Inner { Inner(@Name("inner") int value) {} }
    }

    enum Sized { @Name("constant") ONE(1); Sized(@Name("size") int size) {} }

    record Point(@Component @Stored @Name("x") int x, List<@T(1) String> labels) {}

    static class Typed<@T(1) A extends @T(2) Number & @T(3) Comparable<@T(4) A>> extends @T(5) ArrayList<@T(6) A>
            implements Cloneable, @T(7) RandomAccess {
        @T(8) Map<@T(9) ? extends @T(10) A, @T(11) int @T(12) [] @T(13) []> field;
        Typed<A>.@T(14) Part part;
        String plain;

        <@T(15) B extends @T(16) CharSequence> @T(17) B method(@T(18) Typed<A> this, int a, @T(19) B b)
                throws Error, @T(20) Exception { return b; }

        class Part { @T(21) Part(@T(22) Typed<A> Typed.this) {} }
    }

    record OwnName(String value) implements Name {
        public Class<Name> annotationType() { return Name.class; }
    }

    static void show(Object... values) {
        System.out.println(Arrays.deepToString(values));
    }

    static void values() throws Exception {
        for (Annotation annotation : Everything.class.getAnnotations()) {
            show(annotation, annotation.annotationType(), annotation.equals(annotation));
            Method[] elements = annotation.annotationType().getDeclaredMethods();
            Arrays.sort(elements, Comparator.comparing(Method::getName));
            for (Method element : elements) show(element, element.invoke(annotation), element.getDefaultValue());
        }
        Scalars scalars = Everything.class.getAnnotation(Scalars.class);
        show(scalars.z(), scalars.b(), scalars.c(), scalars.s(), scalars.j(), scalars.f(), scalars.d());
        Lists lists = Everything.class.getAnnotation(Lists.class);
        lists.j()[0] = 0;
        lists.names()[0] = null;
        show(lists.j(), lists.names(), lists.names().getClass(), scalars.hashCode(), lists.hashCode());
        show(Everything.class.getAnnotation(Defaults.class).a().getConstructor().newInstance().get());
        show(scalars == Everything.class.getAnnotation(Scalars.class), Everything.class.getAnnotation(Unseen.class));
        show(Proxy.isProxyClass(scalars.getClass()), scalars.getClass().getInterfaces());
        for (Method method : scalars.getClass().getMethods()) {
            if (method.getName().equals("j")) show(method.invoke(scalars), scalars.getClass().getClassLoader() != null);
        }
        try {
            show(Proxy.getInvocationHandler(scalars).invoke(scalars, Scalars.class.getMethod("i"), null));
        } catch (Throwable unexpected) {
            show(unexpected);
        }
    }

    static void equality() throws Exception {
        Defaults explicit = Members.class.getDeclaredField("explicit").getAnnotation(Defaults.class);
        Defaults implicit = Members.class.getDeclaredField("implicit").getAnnotation(Defaults.class);
        show(explicit.equals(implicit), explicit.hashCode() == implicit.hashCode(), explicit.equals(null));
        show(explicit.equals(Everything.class.getAnnotation(Defaults.class)), explicit.equals("text"));
        Name name = Base.class.getAnnotation(Name.class);
        show(name.equals(new OwnName("base")), name.equals(new OwnName("other")), name.equals(explicit.c()));
        show(name.hashCode(), Middle.class.getAnnotation(Marker.class).hashCode());
    }

    static void describe(AnnotatedElement element) {
        show(element, element.getAnnotations(), element.getDeclaredAnnotations());
        show(element.getAnnotationsByType(Tag.class), element.getDeclaredAnnotationsByType(Tag.class));
        show(element.getAnnotation(Tag.class), element.getAnnotation(Passed.class), element.getAnnotation(Name.class));
        show(element.isAnnotationPresent(Passed.class), element.getDeclaredAnnotation(Passed.class));
    }

    static void declarations() throws Exception {
        for (Class<?> type : List.of(Base.class, Middle.class, Leaf.class, Tag.class, int.class, Leaf[].class)) {
            describe(type);
        }
        describe(Members.class.getDeclaredField("field"));
        describe(Sized.class.getDeclaredField("ONE"));
        describe(marked.Owner.class.getPackage());
        describe(Annotating.class.getPackage());
        for (Executable executable : List.of(
                Members.class.getDeclaredMethod("method", int.class, String.class),
                Members.class.getDeclaredMethod("bare", int.class, int.class),
                Members.class.getDeclaredConstructors()[0], Members.Inner.class.getDeclaredConstructors()[0],
                Sized.class.getDeclaredConstructors()[0], Point.class.getDeclaredConstructors()[0])) {
            describe(executable);
            show((Object) executable.getParameterAnnotations());
            for (Parameter parameter : executable.getParameters()) describe(parameter);
        }
        for (RecordComponent component : Point.class.getRecordComponents()) {
            describe(component);
            show(component.getAccessor().getAnnotations(), component.getAnnotatedType());
        }
        describe(Point.class.getDeclaredField("x"));
        show(Runnable.class.getAnnotation(FunctionalInterface.class), Leaf.class.getAnnotationsByType(Name.class));
    }

    static void types() throws Exception {
        show(Typed.class.getAnnotatedSuperclass(), Typed.class.getAnnotatedInterfaces());
        show(Face.class.getAnnotatedSuperclass(), int[].class.getAnnotatedInterfaces());
        for (Field field : Typed.class.getDeclaredFields()) {
            AnnotatedType type = field.getAnnotatedType();
            show(type, type.getType(), type.getAnnotation(T.class), type.getAnnotationsByType(T.class));
            show(type.getAnnotatedOwnerType(), type.equals(field.getAnnotatedType()));
        }
        Method method = Typed.class.getDeclaredMethod("method", int.class, CharSequence.class);
        for (Executable each : List.of(method, Typed.Part.class.getDeclaredConstructors()[0])) {
            show(each.getAnnotatedReturnType(), each.getAnnotatedReceiverType(), each.getAnnotatedParameterTypes());
            show(each.getAnnotatedExceptionTypes(), each.getParameters()[0].getAnnotatedType());
        }
        for (TypeVariable<?> variable : List.of(Typed.class.getTypeParameters()[0], method.getTypeParameters()[0])) {
            show(variable.getAnnotations(), variable.getAnnotation(T.class), variable.getAnnotatedBounds());
        }
    }

    public static void main(String[] args) throws Exception {
        values();
        equality();
        declarations();
        types();
    }
}
