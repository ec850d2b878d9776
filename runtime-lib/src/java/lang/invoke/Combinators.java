package java.lang.invoke;

import static java.lang.invoke.MethodHandle.slice;
import static java.lang.invoke.MethodHandle.splice;
import static java.lang.invoke.MethodType.methodType;

import isaforge.runtime.Machine;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** The methods of {@link MethodHandles} that make a handle from values or from other handles. It inherits them. */
class Combinators {
    Combinators() {}

    public static MethodHandle identity(Class<?> type) {
        return new MethodHandle(methodType(type, type), arguments -> arguments[0]);
    }

    public static MethodHandle constant(Class<?> type, Object value) {
        return insertArguments(identity(type), 0, value);
    }

    public static MethodHandle zero(Class<?> type) {
        return empty(methodType(type));
    }

    public static MethodHandle empty(MethodType type) {
        Object zero = Conversions.zeroOf(type.result);
        return new MethodHandle(type, arguments -> zero);
    }

    public static MethodHandle throwException(Class<?> result, Class<? extends Throwable> thrown) {
        return new MethodHandle(methodType(result, thrown), arguments -> {
            throw (Throwable) arguments[0];
        });
    }

    public static MethodHandle arrayConstructor(Class<?> arrayType) {
        if (!arrayType.isArray()) throw new IllegalArgumentException("not an array class: " + arrayType.getName());
        return new MethodHandle(methodType(arrayType, int.class), arguments -> {
            int length = (Integer) arguments[0];
            if (length < 0) throw new NegativeArraySizeException(String.valueOf(length));
            return Machine.allocate(arrayType.allocationIndex(), length);
        });
    }

    public static MethodHandle arrayLength(Class<?> arrayType) {
        componentOf(arrayType);
        return new MethodHandle(methodType(int.class, arrayType), arguments -> Array.getLength(arguments[0]));
    }

    public static MethodHandle arrayElementGetter(Class<?> arrayType) {
        MethodType type = methodType(componentOf(arrayType), arrayType, int.class);
        return new MethodHandle(type, arguments -> Array.get(arguments[0], checkedIndex(arguments)));
    }

    public static MethodHandle arrayElementSetter(Class<?> arrayType) {
        return new MethodHandle(methodType(void.class, arrayType, int.class, componentOf(arrayType)), arguments -> {
            if (arguments[0] instanceof Object[] references) references[checkedIndex(arguments)] = arguments[2];
            else Array.set(arguments[0], checkedIndex(arguments), arguments[2]);
            return null;
        });
    }

    private static Class<?> componentOf(Class<?> arrayType) {
        if (!arrayType.isArray()) throw new IllegalArgumentException("not an array: " + arrayType);
        return arrayType.getComponentType();
    }

    /** The arguments start with an array and an index. */
    private static int checkedIndex(Object[] arguments) {
        int length = Array.getLength(arguments[0]);
        int index = (Integer) arguments[1];
        if (index >= 0 && index < length) return index;
        throw new ArrayIndexOutOfBoundsException("Index " + index + " out of bounds for length " + length);
    }

    public static MethodHandle exactInvoker(MethodType type) {
        return new MethodHandle(
                type.insertParameterTypes(0, MethodHandle.class),
                arguments -> ((MethodHandle) arguments[0]).callExact(type, slice(arguments, 1, arguments.length)));
    }

    public static MethodHandle invoker(MethodType type) {
        return new MethodHandle(
                type.insertParameterTypes(0, MethodHandle.class),
                arguments -> ((MethodHandle) arguments[0]).callAs(type, slice(arguments, 1, arguments.length)));
    }

    public static MethodHandle spreadInvoker(MethodType type, int leading) {
        int spread = type.parameters.length - leading;
        if (leading < 0 || spread < 0) throw new IllegalArgumentException("bad argument count: " + leading);
        MethodType called = type.replace(leading, leading + spread, MethodType.repeated(Object.class, spread));
        return invoker(called).asSpreader(Object[].class, spread);
    }

    public static MethodHandle explicitCastArguments(MethodHandle target, MethodType type) {
        if (target.type.parameters.length != type.parameters.length) {
            throw new WrongMethodTypeException("cannot explicitly cast " + target + " to " + type);
        }
        return target.converting(type, Conversions::cast);
    }

    public static MethodHandle insertArguments(MethodHandle target, int position, Object... values) {
        int left = target.type.parameters.length - values.length;
        if (left < 0) throw new IllegalArgumentException("too many values to insert");
        if (position < 0 || position > left) throw new IllegalArgumentException("no argument type to append");
        Object[] bound = new Object[values.length];
        for (int i = 0; i < bound.length; i++) {
            bound[i] = Conversions.convert(values[i], Object.class, target.type.parameters[position + i]);
        }
        return new MethodHandle(
                target.type.replace(position, position + bound.length),
                arguments -> target.body.call(splice(arguments, position, position, bound)));
    }

    public static MethodHandle dropArguments(MethodHandle target, int position, Class<?>... types) {
        if (position < 0 || position > target.type.parameters.length) {
            throw new IllegalArgumentException("no argument type to remove");
        }
        int end = position + types.length;
        return new MethodHandle(
                target.type.insertParameterTypes(position, types),
                arguments -> target.body.call(splice(arguments, position, end)));
    }

    public static MethodHandle dropArguments(MethodHandle target, int position, List<Class<?>> types) {
        return dropArguments(target, position, MethodType.arrayOf(types));
    }

    public static MethodHandle dropReturn(MethodHandle target) {
        return target.asType(target.type.changeReturnType(void.class));
    }

    public static MethodHandle permuteArguments(MethodHandle target, MethodType type, int... order) {
        int[] sources = order.clone();
        if (type.result != target.type.result) throw mismatch("return types do not match", target.type, type);
        if (sources.length != target.type.parameters.length) {
            throw mismatch(
                    "old type parameter count and reorder array length do not match",
                    target.type,
                    Arrays.toString(sources));
        }
        for (int i = 0; i < sources.length; i++) {
            if (sources[i] < 0 || sources[i] >= type.parameters.length) {
                throw mismatch("index is out of bounds for new type", sources[i], type);
            }
            if (type.parameters[sources[i]] != target.type.parameters[i]) {
                throw mismatch("parameter types do not match after reorder", target.type, type);
            }
        }
        return new MethodHandle(type, arguments -> {
            Object[] permuted = new Object[sources.length];
            for (int i = 0; i < permuted.length; i++) permuted[i] = arguments[sources[i]];
            return target.body.call(permuted);
        });
    }

    public static MethodHandle filterArguments(MethodHandle target, int position, MethodHandle... filters) {
        if (position + filters.length > target.type.parameters.length) {
            throw new IllegalArgumentException("too many filters");
        }
        MethodHandle filtered = target;
        // From the right, so that the leftmost filter runs first.
        for (int i = filters.length - 1; i >= 0; i--) {
            if (filters[i] == null) continue;
            MethodType type = filters[i].type;
            if (type.parameters.length != 1 || type.result != target.type.parameters[position + i]) {
                throw mismatch("target and filter types do not match", target.type, type);
            }
            filtered = collectArguments(filtered, position + i, filters[i]);
        }
        return filtered;
    }

    public static MethodHandle collectArguments(MethodHandle target, int position, MethodHandle filter) {
        Class<?>[] given = resultsOf(filter);
        if (position < 0 || position + given.length > target.type.parameters.length) {
            throw mismatch("position is out of range for target", target, position);
        }
        if (!target.type.hasAt(position, given)) {
            throw mismatch("target and filter types do not match", target.type, filter.type);
        }
        int end = position + filter.type.parameters.length;
        return new MethodHandle(
                target.type.replace(position, position + given.length, filter.type.parameters),
                arguments -> {
                    Object[] results = callForResults(filter, slice(arguments, position, end));
                    return target.body.call(splice(arguments, position, end, results));
                });
    }

    public static MethodHandle filterReturnValue(MethodHandle target, MethodHandle filter) {
        if (methodType(filter.type.result, resultsOf(target)) != filter.type) {
            throw mismatch("target and filter types do not match", target.type, filter.type);
        }
        return collectArguments(filter, 0, target);
    }

    public static MethodHandle foldArguments(MethodHandle target, MethodHandle combiner) {
        return foldArguments(target, 0, combiner);
    }

    public static MethodHandle foldArguments(MethodHandle target, int position, MethodHandle combiner) {
        Class<?>[] given = resultsOf(combiner);
        Class<?>[] taken = combiner.type.parameters;
        if (!target.type.hasAt(position, given) || !target.type.hasAt(position + given.length, taken)) {
            throw unequal("target and combiner types", target.type, combiner.type);
        }
        return new MethodHandle(target.type.replace(position, position + given.length), arguments -> {
            Object[] results = callForResults(combiner, slice(arguments, position, position + taken.length));
            return target.body.call(splice(arguments, position, position, results));
        });
    }

    public static MethodHandle guardWithTest(MethodHandle test, MethodHandle target, MethodHandle fallback) {
        if (target.type != fallback.type) throw unequal("target and fallback types", target.type, fallback.type);
        if (test.type.result != boolean.class) {
            throw new IllegalArgumentException("guard type is not a predicate " + test.type);
        }
        if (!target.type.hasAt(0, test.type.parameters)) throw unequal("target and test types", target.type, test.type);
        return new MethodHandle(target.type, arguments -> {
            MethodHandle chosen = (Boolean) callWithLeading(test, arguments) ? target : fallback;
            return chosen.body.call(arguments);
        });
    }

    public static MethodHandle catchException(
            MethodHandle target, Class<? extends Throwable> caught, MethodHandle handler) {
        if (!handler.type.parameterType(0).isAssignableFrom(Objects.requireNonNull(caught))) {
            throw new IllegalArgumentException("handler does not accept exception type " + caught);
        }
        if (handler.type.result != target.type.result) {
            throw unequal("target and handler return types", target.type, handler.type);
        }
        if (!target.type.hasAt(0, handler.type.replace(0, 1).parameters)) {
            throw unequal("target and handler types", target.type, handler.type);
        }
        return new MethodHandle(target.type, arguments -> {
            try {
                return callWithLeading(target, arguments);
            } catch (Throwable thrown) {
                if (!caught.isInstance(thrown)) throw thrown;
                return callWithLeading(handler, splice(arguments, 0, 0, thrown));
            }
        });
    }

    public static MethodHandle tryFinally(MethodHandle target, MethodHandle cleanup) {
        Class<?>[] results = resultsOf(target);
        MethodType type = cleanup.type;
        if (type.result != target.type.result) {
            throw unequal("target and return types", type.result, target.type.result);
        }
        if (!Throwable.class.isAssignableFrom(type.parameterType(0))) {
            throw unequal("cleanup first argument and Throwable", type, Throwable.class);
        }
        if (!type.hasAt(1, results)) {
            throw unequal("cleanup second argument and target return type", type, target.type.result);
        }
        if (!target.type.hasAt(0, type.replace(0, 1 + results.length).parameters)) {
            String what = "cleanup parameters after (Throwable,result) and target parameter list prefix";
            throw unequal(what, type, target.type);
        }
        return new MethodHandle(target.type, arguments -> {
            Throwable thrown = null;
            Object result = Conversions.zeroOf(type.result);
            try {
                result = callWithLeading(target, arguments);
            } catch (Throwable failure) {
                thrown = failure;
            }
            Object[] outcome = slice(new Object[] {type.parameters[0].cast(thrown), result}, 0, 1 + results.length);
            result = callWithLeading(cleanup, splice(arguments, 0, 0, outcome));
            if (thrown != null) throw thrown;
            return result;
        });
    }

    /** The type of the result, or none for void. */
    private static Class<?>[] resultsOf(MethodHandle handle) {
        return MethodType.repeated(handle.type.result, handle.type.result == void.class ? 0 : 1);
    }

    private static Object[] callForResults(MethodHandle handle, Object[] arguments) throws Throwable {
        Object result = handle.body.call(arguments);
        return handle.type.result == void.class ? new Object[0] : new Object[] {result};
    }

    /** Passes as many of the arguments as the handle takes, and leaves the array as it is. */
    private static Object callWithLeading(MethodHandle handle, Object[] arguments) throws Throwable {
        return handle.body.call(slice(arguments, 0, handle.type.parameters.length));
    }

    private static IllegalArgumentException mismatch(String problem, Object one, Object other) {
        return new IllegalArgumentException(problem + ": " + one + ", " + other);
    }

    private static IllegalArgumentException unequal(String what, Object one, Object other) {
        return new IllegalArgumentException(what + " must match: " + one + " != " + other);
    }
}
