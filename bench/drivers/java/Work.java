/** What the drivers share: repeatable input, and a checksum of everything that the libraries return. */
final class Work {
    private static final String[] SYLLABLES =
            "an ber ch da ei for gh in jo kn le mac ne ou ph qui ro sch th un ve wr xa yo z tion".split(" ");
    private static int seed = 1;
    private static long checksum;

    interface Round {
        void run() throws Exception;
    }

    /** Runs as many rounds as the program's argument says, and prints the checksum. */
    static void repeat(String[] args, Round round) throws Exception {
        for (int left = Integer.parseInt(args[0]); left > 0; left--) round.run();
        System.out.println(checksum);
    }

    static void check(long value) {
        checksum = checksum * 31 + value;
    }

    static void check(String text) {
        check(text.hashCode());
    }

    static void check(byte[] bytes) {
        check(java.util.Arrays.hashCode(bytes));
    }

    static int random(int bound) {
        seed = seed * 1_103_515_245 + 12_345;
        return (seed >>> 8) % bound;
    }

    static byte[] noise(int length) {
        byte[] bytes = new byte[length];
        for (int index = 0; index < length; index++) bytes[index] = (byte) random(256);
        return bytes;
    }

    static String word() {
        StringBuilder word = new StringBuilder();
        for (int left = 1 + random(4); left > 0; left--) word.append(SYLLABLES[random(SYLLABLES.length)]);
        return word.toString();
    }

    static String words(int count) {
        StringBuilder text = new StringBuilder(word());
        for (int left = count - 1; left > 0; left--) text.append(' ').append(word());
        return text.toString();
    }
}
