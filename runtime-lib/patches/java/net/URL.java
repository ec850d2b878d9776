package java.net;

import isaforge.reflect.UrlHandler;

public final class URL {
    static URLStreamHandler getURLStreamHandler(String protocol) {
        return UrlHandler.of(protocol);
    }
}
