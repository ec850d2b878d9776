/** What random methods read, write and call. Everything observable ends up in one hash. */
class State {
    static class Cell {
        boolean z; byte b = -3; char c = 'c'; short s = 300;
        int i = 7; long l = 1L << 35; float f = 1.5f; double d = -9;
        Cell next = this;
        // Nothing writes these, so the linker may drop the code that depends on them.
        Cell absent; int neverWritten;

        int step(int amount) { return i += amount; }
    }

    static class OtherCell extends Cell {
        @Override int step(int amount) { return (int) (l -= amount) ^ b++; }
    }

    static class UnusedCell extends Cell {
        @Override int step(int amount) { return -1; }
    }

    static boolean neverSet;
    static long hash;
    static boolean z; static byte b; static char c; static short s;
    static int i; static long l; static float f; static double d;
    static boolean[] zs; static byte[] bs; static char[] cs; static short[] ss;
    static int[] is; static long[] ls; static float[] fs; static double[] ds;
    static Cell first, second;

    static void reset() {
        hash = 0;
        z = true; b = 100; c = 40000; s = -5; i = 123456789; l = -987654321012L; f = 0.3f; d = 1e9;
        zs = new boolean[] {true, false, false, true};
        bs = new byte[] {1, -128, 127, 9};
        cs = new char[] {'a', 0, 65535, 300};
        ss = new short[] {-1, 32767, 4, 1000};
        is = new int[] {3, -70000, 1 << 30, 2};
        ls = new long[] {5, -1, 1L << 62, 0xffffffffL};
        fs = new float[] {-0.0f, 2.5f, 1e20f, -7};
        ds = new double[] {0.1, -3e15, 6, 1e-200};
        first = new Cell();
        second = first.next = new OtherCell();
    }

    // Floats are mixed by their canonical bits, as a NaN's payload is not specified.
    static void mix(long value) { hash = (hash ^ hash >>> 31 ^ value) * 0x9e3779b97f4a7c15L + 1; }
    static void mix(boolean value) { mix(value ? 1 : 0); }
    static void mix(float value) { mix(Float.floatToIntBits(value)); }
    static void mix(double value) { mix(Double.doubleToLongBits(value)); }
    static void mix(RuntimeException e) { mix(e.getClass().getName().length()); }

    static void mix(Cell cell) {
        mix(cell.z); mix(cell.b); mix(cell.c); mix(cell.s); mix(cell.i); mix(cell.l); mix(cell.f); mix(cell.d);
    }

    // Each records its call, and changes memory that the caller may have read already.
    static boolean touch(boolean value) { mix(value); z ^= true; return value; }
    static byte touch(byte value) { mix(value); bs[1]++; return value; }
    static char touch(char value) { mix(value); c += 3; return value; }
    static short touch(short value) { mix(value); first.s--; return value; }
    static int touch(int value) { mix(value); i += 5; is[0]--; first.i ^= 9; return value; }
    static long touch(long value) { mix(value); l *= 3; ls[2]++; second.l--; return value; }
    static float touch(float value) { mix(value); f += 1; return value; }
    static double touch(double value) { mix(value); d /= 2; ds[3] -= 1; return value; }

    static void report(int seed) {
        mix(z); mix(b); mix(c); mix(s); mix(i); mix(l); mix(f); mix(d); mix(first); mix(second);
        for (int k = 0; k < 4; k++) {
            mix(zs[k]); mix(bs[k]); mix(cs[k]); mix(ss[k]); mix(is[k]); mix(ls[k]); mix(fs[k]); mix(ds[k]);
        }
        System.out.println("seed " + seed + ": " + hash);
    }
}
