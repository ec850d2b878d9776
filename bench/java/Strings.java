// Builds text from numbers and words, then searches, cuts and compares it.
public class Strings {
    static final String[] WORDS = {"token", "frame", "handle", "port", "queue", "offset", "unit"};

    public static void main(String[] args) {
        int checksum = 0;
        for (int round = 0; round < 40_000; round++) {
            StringBuilder builder = new StringBuilder();
            for (int index = 0; index < 20; index++) {
                builder.append(WORDS[(round + index) % WORDS.length]).append('=').append(round * index).append(';');
            }
            String text = builder.toString();
            for (int start = 0, end; (end = text.indexOf(';', start)) >= 0; start = end + 1) {
                String field = text.substring(start, end);
                if (field.startsWith("port")) checksum += Integer.parseInt(field.substring(field.indexOf('=') + 1));
                checksum += field.hashCode() + Integer.signum(field.compareTo(WORDS[end % WORDS.length]));
            }
        }
        System.out.println(checksum);
    }
}
