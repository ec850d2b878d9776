import java.lang.ref.SoftReference;

/** Runs with a small heap. */
public class Exhaustion {
    static Object[] hoard;

    static Object[] grow(Object[] chain) {
        return new Object[] {chain, new int[20_000]};
    }

    public static void main(String[] args) {
        for (int round = 0; round < 5; round++) {
            try {
                Object[] chain = null;
                while (true) chain = grow(chain);
            } catch (OutOfMemoryError error) {
                System.out.println(error.getMessage() + ", then room for " + new int[500_000].length);
            }
        }

        SoftReference<int[]> soft = new SoftReference<>(new int[100_000]);
        int failures = 0;
        while (failures < 20) {
            try {
                hoard = grow(hoard);
            } catch (OutOfMemoryError error) {
                failures++;
            }
        }
        hoard = null;
        System.out.println("soft " + soft.get());

        SoftReference<?>[] cache = new SoftReference<?>[100];
        for (int i = 0; i < cache.length; i++) cache[i] = new SoftReference<>(new int[100_000]);
        System.out.println("oldest " + cache[0].get());

        try {
            System.out.println(new long[1 << 30].length);
        } catch (OutOfMemoryError error) {
            System.out.println(error);
        }

        Runtime runtime = Runtime.getRuntime();
        cache = null;
        runtime.gc();
        long before = runtime.totalMemory() - runtime.freeMemory();
        hoard = new Object[] {new int[500_000]};
        long taken = runtime.totalMemory() - runtime.freeMemory() - before;
        System.out.println((taken >= 2_000_000) + " " + (runtime.maxMemory() >= runtime.totalMemory()));
        System.out.println(runtime.availableProcessors() > 0);
        runtime.halt(3);
    }
}
