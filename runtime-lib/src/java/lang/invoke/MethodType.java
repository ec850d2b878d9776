package java.lang.invoke;

import isaforge.reflect.Classes;
import isaforge.runtime.Linked;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;

/** The types of a method's parameters and result. Equal types are one object, as on the JVM. */
public final class MethodType {
    private static final int MAX_PARAMETER_WORDS = 255;

    private static final class Shared {
        static final Class<?>[] NONE = {};
        static final HashMap<MethodType, MethodType> KNOWN = new HashMap<>();
    }

    final Class<?> result;
    final Class<?>[] parameters;

    private MethodType(Class<?> result, Class<?>[] parameters) {
        this.result = result;
        this.parameters = parameters;
    }

    /** Keeps the array. The transpiler calls this for the types of constants and call sites. */
    public static MethodType of(Class<?> result, Class<?>[] parameters) {
        int words = 0;
        for (Class<?> type : parameters) {
            if (Objects.requireNonNull(type) == void.class) {
                throw new IllegalArgumentException("parameter type cannot be void");
            }
            words += type == long.class || type == double.class ? 2 : 1;
        }
        if (words > MAX_PARAMETER_WORDS) throw new IllegalArgumentException("bad parameter count " + words);
        MethodType type = new MethodType(Objects.requireNonNull(result), parameters);
        synchronized (Shared.KNOWN) {
            MethodType known = Shared.KNOWN.putIfAbsent(type, type);
            return known == null ? type : known;
        }
    }

    public static MethodType methodType(Class<?> result) {
        return of(result, Shared.NONE);
    }

    public static MethodType methodType(Class<?> result, Class<?> parameter) {
        return of(result, new Class<?>[] {parameter});
    }

    public static MethodType methodType(Class<?> result, Class<?> first, Class<?>... others) {
        return methodType(result, others).insertParameterTypes(0, first);
    }

    public static MethodType methodType(Class<?> result, Class<?>[] parameters) {
        return of(result, parameters.clone());
    }

    public static MethodType methodType(Class<?> result, List<Class<?>> parameters) {
        return of(result, arrayOf(parameters));
    }

    public static MethodType methodType(Class<?> result, MethodType parameters) {
        return of(result, parameters.parameters);
    }

    public static MethodType genericMethodType(int count) {
        if (count < 0) throw new IllegalArgumentException("bad parameter count " + count);
        return of(Object.class, repeated(Object.class, count));
    }

    public static MethodType genericMethodType(int count, boolean endsWithArray) {
        MethodType type = genericMethodType(count);
        return endsWithArray ? type.appendParameterTypes(Object[].class) : type;
    }

    public static MethodType fromMethodDescriptorString(String descriptor, ClassLoader loader) {
        int close = descriptor.indexOf(')');
        if (!descriptor.startsWith("(") || close < 0) throw notADescriptor(descriptor);
        List<Class<?>> parameters = parseTypes(descriptor, 1, close);
        List<Class<?>> results = parseTypes(descriptor, close + 1, descriptor.length());
        if (results.size() != 1) throw notADescriptor(descriptor);
        return methodType(results.get(0), parameters);
    }

    private static List<Class<?>> parseTypes(String descriptor, int from, int to) {
        List<Class<?>> types = new ArrayList<>();
        for (int start = from, end; start < to; start = end) {
            int element = start;
            while (element < to - 1 && descriptor.charAt(element) == '[') element++;
            int kind = "ZBCSIJFDV".indexOf(descriptor.charAt(element));
            end = (descriptor.charAt(element) == 'L' ? descriptor.indexOf(';', element) : kind < 0 ? -1 : element) + 1;
            if (end == 0 || end > to) throw notADescriptor(descriptor);
            String name = descriptor.substring(start, end).replace('/', '.');
            if (name.startsWith("L")) name = name.substring(1, name.length() - 1);
            Class<?> type = element == start && kind >= 0 ? Linked.primitives[kind] : Classes.find(name);
            if (type == null) throw new TypeNotPresentException(name, new ClassNotFoundException(name));
            types.add(type);
        }
        return types;
    }

    private static IllegalArgumentException notADescriptor(String text) {
        return new IllegalArgumentException("not a method descriptor: " + text);
    }

    static Class<?>[] arrayOf(List<Class<?>> types) {
        return types.toArray(Shared.NONE);
    }

    static Class<?>[] repeated(Class<?> type, int count) {
        Class<?>[] types = new Class<?>[count];
        Arrays.fill(types, type);
        return types;
    }

    /** Puts other types in the place of the parameters from {@code start} up to {@code end}. */
    MethodType replace(int start, int end, Class<?>... others) {
        if (start < 0 || start > end || end > parameters.length) {
            throw new IndexOutOfBoundsException("start=" + start + " end=" + end);
        }
        Class<?>[] types = new Class<?>[parameters.length - (end - start) + others.length];
        System.arraycopy(parameters, 0, types, 0, start);
        System.arraycopy(others, 0, types, start, others.length);
        System.arraycopy(parameters, end, types, start + others.length, parameters.length - end);
        return of(result, types);
    }

    /** Whether these types are those of the parameters from {@code start} on. There may be more parameters. */
    boolean hasAt(int start, Class<?>[] types) {
        if (start < 0 || start + types.length > parameters.length) return false;
        for (int i = 0; i < types.length; i++) {
            if (parameters[start + i] != types[i]) return false;
        }
        return true;
    }

    public MethodType changeParameterType(int index, Class<?> type) {
        return parameters[index] == type ? this : replace(index, index + 1, type);
    }

    public MethodType insertParameterTypes(int index, Class<?>... types) {
        if (index < 0 || index > parameters.length) throw new IndexOutOfBoundsException(String.valueOf(index));
        return replace(index, index, types);
    }

    public MethodType insertParameterTypes(int index, List<Class<?>> types) {
        return insertParameterTypes(index, arrayOf(types));
    }

    public MethodType appendParameterTypes(Class<?>... types) {
        return insertParameterTypes(parameters.length, types);
    }

    public MethodType appendParameterTypes(List<Class<?>> types) {
        return insertParameterTypes(parameters.length, types);
    }

    public MethodType dropParameterTypes(int start, int end) {
        return replace(start, end);
    }

    public MethodType changeReturnType(Class<?> type) {
        return of(type, parameters);
    }

    public MethodType erase() {
        return map(type -> type.isPrimitive() ? type : Object.class);
    }

    public MethodType generic() {
        return genericMethodType(parameters.length);
    }

    public MethodType wrap() {
        return map(Conversions::boxOf);
    }

    /** Only a result can become void. */
    public MethodType unwrap() {
        return map(type -> type == Void.class ? type : Conversions.primitiveOf(type))
                .changeReturnType(Conversions.primitiveOf(result));
    }

    private interface Mapping {
        Class<?> apply(Class<?> type);
    }

    private MethodType map(Mapping mapping) {
        Class<?>[] types = new Class<?>[parameters.length];
        for (int i = 0; i < types.length; i++) types[i] = mapping.apply(parameters[i]);
        return of(mapping.apply(result), types);
    }

    public boolean hasPrimitives() {
        return wrap() != this;
    }

    public boolean hasWrappers() {
        return unwrap() != this;
    }

    public Class<?> returnType() {
        return result;
    }

    public Class<?> parameterType(int index) {
        return parameters[index];
    }

    public Class<?> lastParameterType() {
        return parameters.length == 0 ? void.class : parameters[parameters.length - 1];
    }

    public int parameterCount() {
        return parameters.length;
    }

    public Class<?>[] parameterArray() {
        return parameters.clone();
    }

    public List<Class<?>> parameterList() {
        return List.of(parameters);
    }

    public String toMethodDescriptorString() {
        StringBuilder text = new StringBuilder("(");
        for (Class<?> type : parameters) text.append(type.descriptorString());
        return text.append(')').append(result.descriptorString()).toString();
    }

    public String descriptorString() {
        return toMethodDescriptorString();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof MethodType type
                && result == type.result
                && parameters.length == type.parameters.length
                && hasAt(0, type.parameters);
    }

    @Override
    public int hashCode() {
        int hash = 31 + result.hashCode();
        for (Class<?> type : parameters) hash = 31 * hash + type.hashCode();
        return hash;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("(");
        for (int i = 0; i < parameters.length; i++) {
            text.append(i == 0 ? "" : ",").append(parameters[i].getSimpleName());
        }
        return text.append(')').append(result.getSimpleName()).toString();
    }
}
