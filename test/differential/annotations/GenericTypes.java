import java.io.Serializable;
import java.lang.reflect.*;
import java.util.*;
import java.util.function.Supplier;

public class GenericTypes {
    static class Outer<K extends Comparable<? super K> & Serializable, V> extends AbstractMap<K, List<V[]>>
            implements Supplier<int[][]>, Cloneable {
        K key;
        V[][] grid;
        List<String>[] lists;
        Map<? extends K, ? super long[]> wild;
        Class<?> any;
        Outer<String, UUID[]>.Inner<BitSet>.Deep deep;
        Map.Entry<K, Outer<K, ?>.Plain> entry;
        List<? extends List<? extends Number>[]> nested;
        int primitive;

        <E extends Exception> Outer(E cause, K[] keys) throws E {}

        public Set<Entry<K, List<V[]>>> entrySet() { return Set.of(); }
        public int[][] get() { return null; }
        static <A, B extends A, X extends Throwable> A pick(B first, List<? super B>... rest) throws X, Error {
            return first;
        }

        <M extends V> Object local(M value) {
            class Local<L extends M> { M captured; L own; K outer; }
            return new Local<M>();
        }

        class Plain { Plain(List<K> keys) {} }
        class Inner<I> extends ArrayList<K> { class Deep extends Inner<V> { I value; } }
    }

    interface Tree<T extends Tree<T>> extends Iterable<T>, Comparable<Tree<? extends T>> {}
    enum Mode { ON(List.of()) {}; Mode(List<String> names) {} }
    record Pair<A, B extends Number>(A first, List<B> second, int... rest) { Pair {} }
    @interface Note {}

    static String describe(Type type) {
        if (type instanceof ParameterizedType applied) {
            return "applied(" + applied + " " + applied.getRawType() + " in " + describe(applied.getOwnerType())
                    + describe(applied.getActualTypeArguments()) + ")";
        }
        if (type instanceof WildcardType wild) {
            return "wild(" + wild + describe(wild.getUpperBounds()) + describe(wild.getLowerBounds()) + ")";
        }
        if (type instanceof GenericArrayType array) {
            return "array(" + array.getTypeName() + " " + describe(array.getGenericComponentType()) + ")";
        }
        if (type instanceof TypeVariable<?> variable) {
            GenericDeclaration owner = variable.getGenericDeclaration();
            return variable + " of " + owner + Arrays.toString(variable.getBounds())
                    + Arrays.asList(owner.getTypeParameters()).indexOf(variable);
        }
        return String.valueOf(type);
    }

    static String describe(Type[] types) {
        List<String> texts = new ArrayList<>();
        for (Type type : types) texts.add(describe(type));
        return texts.toString();
    }

    static void show(Class<?> type) {
        System.out.println(type.toGenericString() + describe(type.getTypeParameters()));
        System.out.println(describe(type.getGenericSuperclass()) + describe(type.getGenericInterfaces()));
    }

    static void showMembers(Class<?> type) {
        show(type);
        for (Field field : type.getDeclaredFields()) {
            System.out.println(field.toGenericString() + ": " + describe(field.getGenericType()));
        }
        List<Executable> executables = new ArrayList<>(Arrays.asList(type.getDeclaredMethods()));
        executables.addAll(Arrays.asList(type.getDeclaredConstructors()));
        executables.sort(Comparator.comparing(Executable::toString));
        for (Executable each : executables) {
            System.out.println(each.toGenericString() + describe(each.getTypeParameters()));
            System.out.println(describe(each.getGenericParameterTypes()) + describe(each.getGenericExceptionTypes()));
            if (each instanceof Method method) System.out.println(describe(method.getGenericReturnType()));
            for (Parameter parameter : each.getParameters()) {
                System.out.println(parameter + " " + parameter.isNamePresent() + parameter.getModifiers()
                        + parameter.isImplicit() + parameter.isVarArgs() + describe(parameter.getParameterizedType()));
            }
        }
    }

    public static void main(String[] args) throws Exception {
        Object local = new Outer<String, Object>(new RuntimeException(), null).local("text");
        for (Class<?> type : List.of(Outer.class, Outer.Plain.class, Outer.Inner.Deep.class, local.getClass(),
                Tree.class, Mode.class, Pair.class)) {
            showMembers(type);
        }
        for (Class<?> type : List.of(int.class, void.class, Outer[][].class, Object.class, Note.class, Enum.class,
                HashMap.class, Class.class, Comparable.class, new TreeMap<String, int[]>() {}.getClass())) {
            if (type == Class.class || type == Enum.class) System.out.println(describe(type.getTypeParameters()));
            else show(type);
        }
        for (RecordComponent component : Pair.class.getRecordComponents()) {
            System.out.println(component + " " + component.getGenericSignature());
            System.out.println(describe(component.getGenericType()));
        }
        Type key = Outer.class.getDeclaredField("key").getGenericType();
        System.out.println(key == Outer.class.getTypeParameters()[0]);
        Type wild = Outer.class.getDeclaredField("wild").getGenericType();
        Type again = Outer.class.getDeclaredField("wild").getGenericType();
        System.out.println(wild.equals(again) + " " + (wild.hashCode() == again.hashCode()) + " " + wild.equals(key));
    }
}
