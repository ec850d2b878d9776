package java.lang.reflect;

import isaforge.reflect.Members;
import isaforge.runtime.Linked;
import isaforge.runtime.Missed;
import isaforge.runtime.ProxyClass;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;

/** An image cannot gain classes, so the linker generates one for each list of interfaces that it foresees. */
public class Proxy implements Serializable {
    private static final long serialVersionUID = -2222568056686623797L;

    protected InvocationHandler h;

    protected Proxy(InvocationHandler handler) {
        h = Objects.requireNonNull(handler);
    }

    public static Object newProxyInstance(ClassLoader loader, Class<?>[] interfaces, InvocationHandler handler) {
        Objects.requireNonNull(handler);
        Proxy proxy = (Proxy) Linked.newProxy(classFor(interfaces));
        proxy.h = handler;
        return proxy;
    }

    public static Class<?> getProxyClass(ClassLoader loader, Class<?>... interfaces) {
        return classFor(interfaces);
    }

    private static Class<?> classFor(Class<?>[] interfaces) {
        check(interfaces);
        for (ProxyClass proxy : Linked.proxies) {
            if (!Arrays.equals(proxy.type.getInterfaces(), interfaces)) continue;
            if (proxy.conflict != null) throw new IllegalArgumentException(proxy.conflict);
            return proxy.type;
        }
        StringBuilder rule = new StringBuilder("proxy:");
        for (int i = 0; i < interfaces.length; i++) rule.append(i == 0 ? "" : ",").append(interfaces[i].name);
        Missed.keep(rule.toString());
        throw new UnsupportedOperationException("the image has no such proxy class; transpile with --keep " + rule);
    }

    /** Throws if the JVM would refuse the list. */
    private static void check(Class<?>[] interfaces) {
        String home = null;
        for (int i = 0; i < interfaces.length; i++) {
            Class<?> type = interfaces[i];
            if (!type.isInterface()) throw new IllegalArgumentException(type.name + " is not an interface");
            if (type.isSealed()) throw new IllegalArgumentException(type.name + " is a sealed interface");
            for (int before = 0; before < i; before++) {
                if (interfaces[before] == type) throw new IllegalArgumentException("repeated interface: " + type.name);
            }
            if (Modifier.isPublic(type.getModifiers())) continue;
            if (home != null && !home.equals(type.getPackageName())) {
                throw new IllegalArgumentException("cannot have non-public interfaces in different packages");
            }
            home = type.getPackageName();
        }
    }

    public static boolean isProxyClass(Class<?> type) {
        return Proxy.class.isAssignableFrom(type) && type.name.contains("$Proxy") && !type.isMemberClass();
    }

    public static InvocationHandler getInvocationHandler(Object proxy) {
        if (!isProxyClass(proxy.getClass())) throw new IllegalArgumentException("not a proxy instance");
        return ((Proxy) proxy).invocationHandler();
    }

    protected InvocationHandler invocationHandler() {
        return h;
    }

    static Object invokeDefault(Object proxy, Method method, Object[] given) throws Throwable {
        Objects.requireNonNull(method);
        if (!isProxyClass(proxy.getClass())) throw new IllegalArgumentException("'proxy' is not a proxy instance");
        if (!method.isDefault()) throw refusal(method, "is not a default method");
        if (!method.member.owner.isInstance(proxy)) {
            throw refusal(method, "is not a method declared in the proxy class");
        }
        if (!isInherited(method.member, proxy.getClass())) {
            throw refusal(method, "is overridden directly or indirectly by the proxy interfaces");
        }
        return Linked.invokeDefault(method.member.slot, proxy, method.checkArguments(given));
    }

    /** True if one of the proxy's interfaces has the method as it is, so that `Interface.super` could call it. */
    private static boolean isInherited(isaforge.runtime.Member method, Class<?> proxyClass) {
        for (Class<?> type : proxyClass.getInterfaces()) {
            if (Members.hasVisible(type, method)) return true;
        }
        return false;
    }

    private static RuntimeException refusal(Method method, String reason) {
        return new IllegalArgumentException("\"" + method + "\" " + reason);
    }
}
