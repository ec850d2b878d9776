/** Names, groups, thread-local values, uncaught exceptions, and how a program ends. */
public class Lifecycle {
    static final ThreadLocal<String> plain = new ThreadLocal<>() {
        @Override
        protected String initialValue() {
            return "initial in " + Thread.currentThread().getName();
        }
    };

    static final ThreadLocal<String> inherited = new InheritableThreadLocal<>() {
        @Override
        protected String childValue(String parent) {
            return parent + "'s child";
        }
    };

    public static void main(String[] args) throws Exception {
        identities();
        locals();
        handlers();
        stacks();
        ending();
    }

    static void run(Thread thread) {
        thread.start();
        join(thread);
    }

    static void join(Thread thread) {
        try {
            thread.join();
        } catch (InterruptedException interrupted) {
            throw new IllegalStateException(interrupted);
        }
    }

    /** Without frames, as those of the library differ. */
    static void fail(String message) {
        RuntimeException thrown = new IllegalStateException(message);
        thrown.setStackTrace(new StackTraceElement[0]);
        throw thrown;
    }

    static void describe(Thread thread) {
        ThreadGroup group = thread.getThreadGroup();
        System.out.println(thread.getName() + " " + thread.getPriority() + " " + thread.isDaemon() + " " + group);
    }

    static void identities() {
        describe(Thread.currentThread());
        describe(new Thread());
        ThreadGroup outer = new ThreadGroup("outer");
        outer.setMaxPriority(4);
        ThreadGroup inner = new ThreadGroup(outer, "inner");
        Thread member = new Thread(inner, () -> {
            describe(new Thread());
            Thread[] found = new Thread[3];
            System.out.println(outer.activeCount() + " " + outer.enumerate(found, false) + " " + outer.enumerate(found));
            System.out.println(found[0] == Thread.currentThread());
        }, "member");
        member.setDaemon(true);
        run(member);
        describe(member);
        System.out.println(outer.activeGroupCount() + " " + outer.parentOf(inner) + " " + inner.parentOf(outer));
        System.out.println(outer.getParent().getParent().getName() + " " + outer.activeCount());
    }

    static void locals() {
        plain.set("set");
        inherited.set("main");
        Runnable show = () -> System.out.println(plain.get() + ", " + inherited.get());
        Thread child = new Thread(show, "child");
        inherited.set("changed");
        run(child);
        run(new Thread(null, show, "orphan", 0, false));
        show.run();
        plain.remove();
        show.run();

        ThreadLocal<?>[] many = new ThreadLocal<?>[40];
        for (int i = 0; i < many.length; i++) {
            ThreadLocal<Integer> local = new ThreadLocal<>();
            local.set(i);
            many[i] = local;
        }
        for (int i = 0; i < many.length; i += 3) many[i].remove();
        for (ThreadLocal<?> local : many) System.out.print(local.get() + " ");
        System.out.println();
    }

    static void handlers() {
        run(new Thread(() -> fail("nobody handles this"), "plain"));
        Thread handled = new Thread(() -> fail("own"), "handled");
        handled.setUncaughtExceptionHandler((thread, thrown) -> System.out.println(thread.getName() + ": " + thrown));
        run(handled);
        Thread.setDefaultUncaughtExceptionHandler((thread, thrown) -> System.out.println("default: " + thrown));
        ThreadGroup group = new ThreadGroup("watchful") {
            @Override
            public void uncaughtException(Thread thread, Throwable thrown) {
                System.out.println("group sees " + thread.getName());
                super.uncaughtException(thread, thrown);
            }
        };
        run(new Thread(group, () -> fail("grouped"), "grouped"));
        Thread.setDefaultUncaughtExceptionHandler(null);
    }

    static int descend(int depth) {
        return depth == 0 ? 0 : 1 + descend(depth - 1);
    }

    static void stacks() {
        run(new Thread(null, () -> System.out.println(descend(200_000)), "deep", 64 << 20));
    }

    static void ending() {
        Thread main = Thread.currentThread();
        Thread daemon = new Thread(() -> {
            while (true) Thread.yield();
        });
        daemon.setDaemon(true);
        daemon.start();
        new Thread(() -> {
            join(main);
            System.out.println("main is " + main.getState());
        }).start();

        Runtime runtime = Runtime.getRuntime();
        Thread removed = new Thread(() -> System.out.println("removed"));
        runtime.addShutdownHook(removed);
        runtime.addShutdownHook(new Thread(() -> {
            try {
                runtime.addShutdownHook(new Thread());
            } catch (IllegalStateException late) {
                System.out.println("hook: " + late.getMessage());
            }
        }));
        System.out.println(runtime.removeShutdownHook(removed) + " " + runtime.removeShutdownHook(removed));
        fail("main fails, and the others go on");
    }
}
