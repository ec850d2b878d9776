package java.lang.reflect;

import java.io.Serializable;

public class Proxy implements Serializable {
    protected InvocationHandler h;

    protected Proxy(InvocationHandler handler) {
        h = handler;
    }

    public static Object newProxyInstance(ClassLoader loader, Class<?>[] interfaces, InvocationHandler handler) {
        return getProxyClass(loader, interfaces);
    }

    public static Class<?> getProxyClass(ClassLoader loader, Class<?>... interfaces) {
        throw new UnsupportedOperationException("proxies are not supported: an image cannot gain classes as it runs");
    }

    public static boolean isProxyClass(Class<?> type) {
        return false;
    }

    public static InvocationHandler getInvocationHandler(Object proxy) {
        throw new IllegalArgumentException("not a proxy instance");
    }
}
