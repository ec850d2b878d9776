// Filters of a signal, or of a grey picture that is 32 pixels wide.
class Filters {
    private static final int WIDTH = 32;
    private static final int[] TAPS = {-1, -3, 0, 12, 33, 56, 62, 56, 33, 12, 0, -3, -1};

    private static int pixel(byte[] picture, int x, int y) {
        return picture[y * WIDTH + x] & 0xff;
    }

    private static byte clamped(int value) {
        return (byte) Math.max(0, Math.min(255, value));
    }

    static void contrast(byte[] picture) {
        for (int at = 0; at < picture.length; at++) picture[at] = clamped(((picture[at] & 0xff) - 128) * 5 / 4 + 128);
    }

    static void lowPass(byte[] signal) {
        for (int at = 0; at + TAPS.length <= signal.length; at++) {
            int sum = 0;
            for (int tap = 0; tap < TAPS.length; tap++) sum += TAPS[tap] * signal[at + tap];
            signal[at] = (byte) (sum >> 8);
        }
    }

    static void median(byte[] signal) {
        for (int at = 0; at + 2 < signal.length; at++) {
            int a = signal[at], b = signal[at + 1], c = signal[at + 2];
            signal[at] = (byte) Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
        }
    }

    static void sobel(byte[] picture) {
        byte[] source = picture.clone();
        for (int y = 1; y < picture.length / WIDTH - 1; y++) {
            for (int x = 1; x < WIDTH - 1; x++) {
                int across = pixel(source, x + 1, y - 1) + 2 * pixel(source, x + 1, y) + pixel(source, x + 1, y + 1)
                        - pixel(source, x - 1, y - 1) - 2 * pixel(source, x - 1, y) - pixel(source, x - 1, y + 1);
                int down = pixel(source, x - 1, y + 1) + 2 * pixel(source, x, y + 1) + pixel(source, x + 1, y + 1)
                        - pixel(source, x - 1, y - 1) - 2 * pixel(source, x, y - 1) - pixel(source, x + 1, y - 1);
                picture[y * WIDTH + x] = clamped(Math.abs(across) + Math.abs(down));
            }
        }
    }
}
