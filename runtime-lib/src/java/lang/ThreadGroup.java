package java.lang;

import isaforge.runtime.Boot;
import isaforge.runtime.Threads;

/** As from Java 19, a group is never destroyed. It finds its threads among all that are alive. */
public class ThreadGroup implements Thread.UncaughtExceptionHandler {
    private final ThreadGroup parent;
    private final String name;
    private int maxPriority;
    private boolean daemon;
    private ThreadGroup firstChild;
    private ThreadGroup lastChild;
    private ThreadGroup nextSibling;

    /** The root of all groups. */
    private ThreadGroup() {
        parent = null;
        name = "system";
        maxPriority = Thread.MAX_PRIORITY;
    }

    public ThreadGroup(String name) {
        this(Thread.currentThread().getThreadGroup(), name);
    }

    public ThreadGroup(ThreadGroup parent, String name) {
        this.parent = parent;
        this.name = name;
        maxPriority = parent.maxPriority;
        daemon = parent.daemon;
        synchronized (parent) {
            if (parent.lastChild == null) parent.firstChild = this;
            else parent.lastChild.nextSibling = this;
            parent.lastChild = this;
        }
    }

    static ThreadGroup createMain() {
        return new ThreadGroup(new ThreadGroup(), "main");
    }

    public final String getName() {
        return name;
    }

    public final ThreadGroup getParent() {
        return parent;
    }

    public final boolean parentOf(ThreadGroup group) {
        while (group != null && group != this) group = group.parent;
        return group != null;
    }

    public final int getMaxPriority() {
        return maxPriority;
    }

    public final void setMaxPriority(int priority) {
        if (priority < Thread.MIN_PRIORITY || priority > Thread.MAX_PRIORITY) return;
        maxPriority = parent == null ? priority : Math.min(priority, parent.maxPriority);
        for (ThreadGroup child = firstChild; child != null; child = child.nextSibling) child.setMaxPriority(priority);
    }

    public final boolean isDaemon() {
        return daemon;
    }

    public final void setDaemon(boolean daemon) {
        this.daemon = daemon;
    }

    public boolean isDestroyed() {
        return false;
    }

    public final void destroy() {}

    public final void checkAccess() {}

    public int activeCount() {
        int count = 0;
        for (Thread thread : Threads.live()) if (parentOf(thread.getThreadGroup())) count++;
        return count;
    }

    public int enumerate(Thread[] threads) {
        return enumerate(threads, true);
    }

    public int enumerate(Thread[] threads, boolean recurse) {
        int count = 0;
        for (Thread thread : Threads.live()) {
            ThreadGroup group = thread.getThreadGroup();
            if (count < threads.length && (recurse ? parentOf(group) : group == this)) threads[count++] = thread;
        }
        return count;
    }

    public int activeGroupCount() {
        int count = 0;
        for (ThreadGroup child = firstChild; child != null; child = child.nextSibling) {
            count += 1 + child.activeGroupCount();
        }
        return count;
    }

    public int enumerate(ThreadGroup[] groups) {
        return enumerate(groups, true);
    }

    public int enumerate(ThreadGroup[] groups, boolean recurse) {
        return addChildren(groups, 0, recurse);
    }

    private int addChildren(ThreadGroup[] groups, int count, boolean recurse) {
        for (ThreadGroup child = firstChild; child != null && count < groups.length; child = child.nextSibling) {
            groups[count++] = child;
            if (recurse) count = child.addChildren(groups, count, true);
        }
        return count;
    }

    public final void interrupt() {
        for (Thread thread : Threads.live()) if (parentOf(thread.getThreadGroup())) thread.interrupt();
    }

    public final void stop() {
        throw new UnsupportedOperationException();
    }

    public final void suspend() {
        throw new UnsupportedOperationException();
    }

    public final void resume() {
        throw new UnsupportedOperationException();
    }

    public void list() {
        list("");
    }

    private void list(String indent) {
        String deeper = indent + "    ";
        System.out.println(indent + this);
        for (Thread thread : Threads.live()) if (thread.getThreadGroup() == this) System.out.println(deeper + thread);
        for (ThreadGroup child = firstChild; child != null; child = child.nextSibling) child.list(deeper);
    }

    @Override
    public void uncaughtException(Thread thread, Throwable thrown) {
        Thread.UncaughtExceptionHandler next = parent != null ? parent : Thread.getDefaultUncaughtExceptionHandler();
        if (next != null) next.uncaughtException(thread, thrown);
        else if (!(thrown instanceof ThreadDeath)) Boot.printUncaught(thread.getName(), thrown);
    }

    @Override
    public String toString() {
        return getClass().getName() + "[name=" + name + ",maxpri=" + maxPriority + "]";
    }
}
