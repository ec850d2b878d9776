/** Allocates 100 times 256 KiB, or the MiB that its argument names, and keeps only the latest few arrays. */
public class Churn {
    public static void main(String[] args) {
        long wanted = (args.length == 0 ? 25L : Integer.parseInt(args[0])) << 20;
        int[][] latest = new int[32][];
        long allocated = 0;
        int digest = 0;
        for (int i = 0; allocated < wanted; i++) {
            int[] old = latest[i * 7 & 31];
            if (old != null) digest = digest * 31 + old[0] + old[1] + old[old.length - 1];
            int[] fresh = new int[3 + i % 300];
            fresh[0] = i;
            fresh[fresh.length - 1] = digest;
            latest[i * 7 & 31] = fresh;
            allocated += 4 * fresh.length;
        }
        System.out.println(allocated + " bytes, digest " + digest);
    }
}
