// Builds and drops binary trees, beside one that stays alive.
public class Allocation {
    static final class Node {
        final Node left, right;

        Node(Node left, Node right) {
            this.left = left;
            this.right = right;
        }

        int count() {
            return left == null ? 1 : 1 + left.count() + right.count();
        }
    }

    static Node tree(int depth) {
        return depth == 0 ? new Node(null, null) : new Node(tree(depth - 1), tree(depth - 1));
    }

    public static void main(String[] args) {
        Node lasting = tree(15);
        long nodes = 0;
        for (int depth = 4; depth <= 14; depth += 2) {
            for (int round = 0; round < 1 << (21 - depth); round++) nodes += tree(depth).count();
        }
        System.out.println(nodes + " " + lasting.count());
    }
}
