package jdk.internal.vm;

/** From Java 19 on, pools start their threads through this, so that tools can group them. There are no such tools. */
public class SharedThreadContainer {
    private SharedThreadContainer() {}

    public static SharedThreadContainer create(String name) {
        return new SharedThreadContainer();
    }

    public void start(Thread thread) {
        thread.start();
    }

    public void close() {}
}
