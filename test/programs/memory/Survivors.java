/** Whatever is reachable keeps its contents and its identity, however the garbage around it goes. */
public class Survivors {
    static final class Node {
        long before;
        Node next;
        double between;
        int[] payload;

        Node(Node next, int number) {
            this.next = next;
            before = -number;
            between = number / 4.0;
            payload = new int[number % 5];
            for (int i = 0; i < payload.length; i++) payload[i] = number + i;
        }
    }

    static final class Failure extends RuntimeException {
        final Node evidence;

        Failure(Node evidence) {
            this.evidence = evidence;
        }
    }

    static Node inStatic;
    static Object litter;

    static Node chain(int length) {
        Node head = null;
        for (int i = 0; i < length; i++) {
            litter = new long[i % 7];
            head = new Node(head, i);
        }
        return head;
    }

    static long digest(Node node) {
        long digest = 0;
        for (; node != null; node = node.next) {
            digest = digest * 31 + node.before + (long) (node.between * 8);
            for (int value : node.payload) digest ^= value;
        }
        return digest;
    }

    static int collect() {
        System.gc();
        chain(5);
        return 0;
    }

    static long sum(Node first, int ignored, Node second) {
        return digest(first) + digest(second);
    }

    static long recurse(int depth) {
        Node own = chain(depth);
        return (depth == 0 ? collect() : recurse(depth - 1)) + digest(own);
    }

    static void failDeep(int depth) {
        Node own = chain(depth + 1);
        try {
            if (depth == 0) throw new Failure(chain(9));
            failDeep(depth - 1);
        } finally {
            collect();
            System.out.println("unwinding " + digest(own));
        }
    }

    public static void main(String[] args) {
        inStatic = chain(40);
        Node local = chain(30);
        Object[][] grid = new Object[3][4];
        grid[2][1] = chain(20);
        int hash = System.identityHashCode(local);
        collect();
        System.out.println(digest(inStatic) + " " + digest(local) + " " + digest((Node) grid[2][1]));
        System.out.println("same hash " + (hash == local.hashCode()));
        System.out.println("pushed " + sum(chain(7), collect(), chain(8)));
        System.out.println("frames " + recurse(12));

        Node forHandler = chain(11);
        try {
            failDeep(3);
        } catch (Failure failure) {
            collect();
            System.out.println("caught " + digest(failure.evidence) + " " + digest(forHandler));
        }

        Node forFault = chain(6);
        try {
            System.out.println(1 / collect());
        } catch (ArithmeticException failure) {
            System.out.println(failure.getMessage() + " " + digest(forFault));
        }

        Node previous = chain(2);
        for (int round = 3; round < 6; round++) {
            System.out.println("round " + digest(previous));
            previous = chain(round);
            collect();
        }

        synchronized (new Object()) {
            collect();
        }
        String interned = ("sur" + "vivor".substring(args.length)).intern();
        collect();
        System.out.println(interned == new String(interned).intern());
    }
}
