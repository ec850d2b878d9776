package java.lang.reflect;

public interface InvocationHandler {
    Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable;

    static Object invokeDefault(Object proxy, Method method, Object... arguments) throws Throwable {
        return Proxy.invokeDefault(proxy, method, arguments);
    }
}
