/** Handlers see each local as it was at the throw; finally blocks and resources run on every way out. */
public class TryFinally {
    static final StringBuilder LOG = new StringBuilder();

    static class Failure extends Exception {
        Failure(String message) {
            super(message);
        }
    }

    static class Resource implements AutoCloseable {
        final String name;
        final boolean failsToClose;

        Resource(String name, boolean failsToOpen, boolean failsToClose) throws Failure {
            if (failsToOpen) throw new Failure("open " + name);
            this.name = name;
            this.failsToClose = failsToClose;
        }

        @Override
        public void close() throws Failure {
            LOG.append("close ").append(name).append(',');
            if (failsToClose) throw new Failure("close " + name);
        }
    }

    static void failIf(boolean condition) throws Failure {
        if (condition) throw new Failure("asked");
    }

    static String reassigned(int step, int[] array) {
        int i = 0;
        long l = 0;
        double d = 0;
        String s = "start";
        try {
            i = 1;
            failIf(step == 0);
            l = 1L << 40;
            i = 10 / (step - 1);
            d = 2;
            s = "middle";
            l += array[step == 2 ? 5 : 0];
            i++;
            step += 100;
            if (step == 103) throw new IllegalStateException();
            d = i = array[step == 104 ? i++ : 0];
            s = null;
            l = step == 105 ? s.length() : -1;
            s = "end";
        } catch (Failure | RuntimeException e) {
            s += " " + e.getClass().getName();
        }
        return step + " " + i + " " + l + " " + (int) d + " " + s;
    }

    static String swappedInTry(int rounds) {
        int a = 1, b = 2, c = 3;
        for (int i = 0; i < rounds; i++) {
            try {
                int held = a;
                a = b;
                failIf(i % 3 == 0);
                b = held;
                failIf(i % 3 == 1);
                c += a;
            } catch (Failure e) {
                int held = c;
                c = b;
                b = held + 10;
            }
        }
        return a + " " + b + " " + c;
    }

    static int finallyInLoops(int way) {
        int trail = 0;
        outer:
        for (int i = 0; i < 3; i++) {
            try {
                for (int j = 0; j < 3; j++) {
                    try {
                        trail += 1;
                        if (way == 0) continue;
                        if (way == 1) break;
                        if (way == 2) continue outer;
                        if (way == 3) break outer;
                        if (way == 4) return trail;
                        failIf(way > 4 && j == 1);
                    } finally {
                        trail *= 3;
                        LOG.append(trail).append(',');
                        if (way == 6) continue;
                    }
                }
            } catch (Failure e) {
                trail += 1000;
            } finally {
                LOG.append("outer,");
            }
        }
        return trail;
    }

    @SuppressWarnings("finally")
    static long overridden(int way) throws Failure {
        long result = 1L << 33;
        try {
            try {
                failIf(way % 2 == 1);
                return result++;
            } finally {
                result += 10;
                if (way / 2 == 1) return result;
                if (way / 2 == 2) throw new Failure("from finally");
            }
        } finally {
            try {
                failIf(true);
            } catch (Failure swallowed) {
                LOG.append(result);
            }
        }
    }

    static void raise(int kind) throws Throwable {
        Throwable[] all = {
            new NumberFormatException(), new IllegalArgumentException(), new IllegalStateException(),
            new Failure("checked"), new AssertionError(), new Throwable(), null,
        };
        throw all[kind];
    }

    /** The first matching handler wins, and what a handler throws is not for its siblings. */
    static String matching(int kind) {
        try {
            try {
                raise(kind);
            } catch (NumberFormatException e) {
                throw new IllegalArgumentException("wrapped", e);
            } catch (IllegalArgumentException | AssertionError e) {
                return "sibling";
            } catch (Failure e) {
                LOG.append("rethrown");
                throw e;
            }
            return "nothing";
        } catch (RuntimeException e) {
            return "runtime " + e.getClass().getName() + " " + e.getCause();
        } catch (Throwable e) {
            return "other " + e;
        }
    }

    static void unwind(int depth, long keep) throws Failure {
        try {
            failIf(depth == 0);
            unwind(depth - 1, keep * 3);
        } catch (IllegalStateException wrongType) {
            LOG.append("wrong");
        } finally {
            LOG.append(keep).append(',');
        }
    }

    static String resources(int failures) {
        try (Resource a = new Resource("a", false, (failures & 1) != 0);
                Resource absent = null;
                Resource b = new Resource("b", failures == 7, (failures & 2) != 0)) {
            failIf((failures & 4) != 0);
            return "done";
        } catch (Failure e) {
            String text = e.getMessage();
            for (Throwable suppressed : e.getSuppressed()) text += " + " + suppressed.getMessage();
            return text;
        }
    }

    static void report(String name, Object value) {
        System.out.println(name + ": " + value + " after " + LOG);
        LOG.setLength(0);
    }

    public static void main(String[] args) {
        for (int n = 0; n < 7; n++) {
            report("reassigned", reassigned(n, new int[] {7}));
            report("swapped", swappedInTry(n));
            report("loops", finallyInLoops(n));
            report("matching", matching(n));
            try {
                report("overridden", overridden(n));
            } catch (Failure e) {
                report("overridden", e);
            }
        }
        for (int failures = 0; failures < 8; failures++) report("resources", resources(failures));
        try {
            unwind(6, 1L << 31);
        } catch (Failure e) {
            report("unwound", e);
        }
    }
}
