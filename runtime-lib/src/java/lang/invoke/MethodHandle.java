package java.lang.invoke;

import isaforge.runtime.Machine;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Objects;

/**
 * A function of boxed arguments, with a type. The transpiler turns each call of {@code invokeExact} into one of
 * {@link #callExact}, and each of {@code invoke} into one of {@link #callAs}.
 */
public class MethodHandle {
    public interface Body {
        /** The arguments suit the handle's type, and the array may be overwritten. For void, gives null. */
        Object call(Object[] arguments) throws Throwable;
    }

    final MethodType type;
    final Body body;
    private boolean collectsVarargs;
    /** What {@link #asType} gave last. */
    private MethodHandle adapted;

    public MethodHandle(MethodType type, Body body) {
        this.type = type;
        this.body = body;
    }

    public final Object callExact(MethodType called, Object[] arguments) throws Throwable {
        if (called != type) throw new WrongMethodTypeException("expected " + type + " but found " + called);
        return body.call(arguments);
    }

    public final Object callAs(MethodType called, Object[] arguments) throws Throwable {
        return asType(called).body.call(arguments);
    }

    public Object invokeWithArguments(Object... arguments) throws Throwable {
        Object[] copy = arguments == null ? new Object[0] : slice(arguments, 0, arguments.length);
        return callAs(MethodType.genericMethodType(copy.length), copy);
    }

    public Object invokeWithArguments(List<?> arguments) throws Throwable {
        return invokeWithArguments(arguments.toArray());
    }

    public MethodType type() {
        return type;
    }

    public MethodHandle asType(MethodType wanted) {
        if (wanted == type) return this;
        MethodHandle last = adapted;
        if (last != null && last.type == wanted) return last;
        MethodHandle source = collectsVarargs ? collectorFor(wanted) : this;
        if (!Conversions.exist(source.type, wanted)) {
            throw new WrongMethodTypeException("cannot convert " + source + " to " + wanted);
        }
        return adapted = source.converting(wanted, Conversions::convert);
    }

    interface Conversion {
        Object apply(Object value, Class<?> from, Class<?> to);
    }

    final MethodHandle converting(MethodType wanted, Conversion conversion) {
        return new MethodHandle(wanted, arguments -> {
            for (int i = 0; i < arguments.length; i++) {
                arguments[i] = conversion.apply(arguments[i], wanted.parameters[i], type.parameters[i]);
            }
            return conversion.apply(body.call(arguments), type.result, wanted.result);
        });
    }

    /** The form of fixed arity that a call of this type means. */
    private MethodHandle collectorFor(MethodType called) {
        Class<?> arrayType = type.lastParameterType();
        int collected = called.parameters.length - (type.parameters.length - 1);
        if (collected == 1 && arrayType.isAssignableFrom(called.lastParameterType())) return this;
        if (collected < 0) throw new WrongMethodTypeException("cannot build collector");
        return asCollector(arrayType, collected);
    }

    public MethodHandle bindTo(Object value) {
        if (type.parameters.length == 0 || type.parameters[0].isPrimitive()) {
            throw new IllegalArgumentException("no leading reference parameter");
        }
        return MethodHandles.insertArguments(this, 0, value);
    }

    public boolean isVarargsCollector() {
        return collectsVarargs;
    }

    public MethodHandle asFixedArity() {
        return collectsVarargs ? new MethodHandle(type, body) : this;
    }

    public MethodHandle withVarargs(boolean collects) {
        if (collects == collectsVarargs) return this;
        return collects ? asVarargsCollector(type.lastParameterType()) : asFixedArity();
    }

    public MethodHandle asVarargsCollector(Class<?> arrayType) {
        int last = type.parameters.length - 1;
        checkCollector(last, arrayType, 0);
        MethodHandle collector = new MethodHandle(type.changeParameterType(last, arrayType), body);
        collector.collectsVarargs = true;
        return collector;
    }

    public MethodHandle asCollector(Class<?> arrayType, int count) {
        return asCollector(type.parameters.length - 1, arrayType, count);
    }

    public MethodHandle asCollector(int position, Class<?> arrayType, int count) {
        checkCollector(position, arrayType, count);
        Class<?>[] elements = MethodType.repeated(arrayType.getComponentType(), count);
        return new MethodHandle(type.replace(position, position + 1, elements), arguments -> {
            Object array = Machine.allocate(arrayType.allocationIndex(), count);
            for (int i = 0; i < count; i++) Array.set(array, i, arguments[position + i]);
            return body.call(splice(arguments, position, position + count, array));
        });
    }

    private void checkCollector(int position, Class<?> arrayType, int count) {
        checkArray(arrayType, count);
        if (position < 0 || position >= type.parameters.length) {
            throw new IllegalArgumentException("bad collect position");
        }
        if (!type.parameters[position].isAssignableFrom(arrayType)) {
            throw new IllegalArgumentException("array type not assignable to argument: " + this + ", " + arrayType);
        }
    }

    public MethodHandle asSpreader(Class<?> arrayType, int count) {
        return asSpreader(type.parameters.length - count, arrayType, count);
    }

    public MethodHandle asSpreader(int position, Class<?> arrayType, int count) {
        checkArray(arrayType, count);
        if (position < 0 || position + count > type.parameters.length) {
            throw new IllegalArgumentException("bad spread position");
        }
        Class<?>[] elements = MethodType.repeated(arrayType.getComponentType(), count);
        Body spread = asFixedArity().asType(type.replace(position, position + count, elements)).body;
        return new MethodHandle(type.replace(position, position + count, arrayType), arguments -> {
            Object array = arguments[position];
            if (array == null && count > 0) throw new NullPointerException("null array reference");
            if (array != null && Array.getLength(array) != count) {
                throw new IllegalArgumentException("array is not of length " + count);
            }
            Object[] values = new Object[count];
            for (int i = 0; i < count; i++) values[i] = Array.get(array, i);
            return spread.call(splice(arguments, position, position + 1, values));
        });
    }

    private static void checkArray(Class<?> arrayType, int length) {
        if (!Objects.requireNonNull(arrayType).isArray()) {
            throw new IllegalArgumentException("not an array type: " + arrayType);
        }
        if (length < 0) throw new IllegalArgumentException("array length is not legal: " + length);
    }

    static Object[] slice(Object[] values, int start, int end) {
        Object[] part = new Object[end - start];
        System.arraycopy(values, start, part, 0, part.length);
        return part;
    }

    /** A copy in which {@code others} take the place of the values from {@code start} up to {@code end}. */
    static Object[] splice(Object[] values, int start, int end, Object... others) {
        Object[] joined = new Object[values.length - (end - start) + others.length];
        System.arraycopy(values, 0, joined, 0, start);
        System.arraycopy(others, 0, joined, start, others.length);
        System.arraycopy(values, end, joined, start + others.length, values.length - end);
        return joined;
    }

    @Override
    public String toString() {
        return "MethodHandle" + type;
    }
}
