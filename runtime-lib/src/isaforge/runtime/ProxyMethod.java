package isaforge.runtime;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.UndeclaredThrowableException;

/** A method of a proxy class, as the linker describes it. */
public final class ProxyMethod {
    private Member member;
    /** The checked exceptions that all its declarations allow. */
    private Class<?>[] exceptionTypes;

    /** Made at the first call. */
    private Method method;

    private ProxyMethod() {}

    /** The body of every method of a proxy class. */
    static Object call(Object proxy, InvocationHandler handler, int number, Object[] arguments) throws Throwable {
        ProxyMethod called = Linked.proxyMethods[number];
        if (called.method == null) called.method = new Method(called.member);
        try {
            return handler.invoke(proxy, called.method, arguments);
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable checked) {
            for (Class<?> type : called.exceptionTypes) {
                if (type.isInstance(checked)) throw checked;
            }
            throw new UndeclaredThrowableException(checked);
        }
    }
}
