package isaforge.reflect;

import isaforge.runtime.Linked;
import isaforge.runtime.Missed;
import isaforge.runtime.Resource;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.util.ArrayList;
import java.util.List;

/** Parses the URLs of the usual protocols, and opens those of resources: resource:/NAME, or resource://COPY/NAME. */
public final class UrlHandler extends URLStreamHandler {
    private static final String RESOURCE = "resource";

    private final int defaultPort;

    private UrlHandler(int defaultPort) {
        this.defaultPort = defaultPort;
    }

    /** Null for an unknown protocol. */
    public static URLStreamHandler of(String protocol) {
        return switch (protocol) {
            case "http" -> new UrlHandler(80);
            case "https" -> new UrlHandler(443);
            case "ftp" -> new UrlHandler(21);
            case RESOURCE, "file", "jar", "mailto" -> new UrlHandler(-1);
            default -> null;
        };
    }

    public static List<URL> findAll(String name) {
        List<URL> urls = new ArrayList<>();
        try {
            for (Resource resource : Linked.resources) {
                if (name.equals(resource.name)) urls.add(new URL(RESOURCE, hostOf(urls.size()), "/" + name));
            }
        } catch (MalformedURLException impossible) {
            throw new InternalError(impossible);
        }
        if (urls.isEmpty()) Missed.resource(name);
        return urls;
    }

    public static URL find(String name) {
        List<URL> urls = findAll(name);
        return urls.isEmpty() ? null : urls.get(0);
    }

    private static String hostOf(int copy) {
        return copy == 0 ? "" : String.valueOf(copy);
    }

    @Override
    protected int getDefaultPort() {
        return defaultPort;
    }

    /** There is no name service, so hosts are compared by name. */
    @Override
    protected InetAddress getHostAddress(URL url) {
        return null;
    }

    @Override
    protected URLConnection openConnection(URL url) throws IOException {
        if (!url.getProtocol().equals(RESOURCE)) {
            throw new IOException("cannot open " + url + ": only the URLs of resources can be opened");
        }
        int copy = 0;
        for (Resource resource : Linked.resources) {
            if (!url.getPath().equals("/" + resource.name)) continue;
            if (url.getHost().equals(hostOf(copy++))) return new Connection(url, resource);
        }
        throw new FileNotFoundException(url.toString());
    }

    private static final class Connection extends URLConnection {
        private final Resource resource;

        Connection(URL url, Resource resource) {
            super(url);
            this.resource = resource;
        }

        @Override
        public void connect() {}

        @Override
        public long getContentLengthLong() {
            return resource.size;
        }

        @Override
        public InputStream getInputStream() {
            return Resources.open(resource);
        }
    }
}
