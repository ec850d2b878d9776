// A start for mutation that even jimg can run: no exceptions, and little of the library.
public class Plain {
    static long total = 7;
    int weight = 3;
    Plain next;

    static int pick(int key) {
        switch (key) {
            case 1: return 10;
            case 2: return 20;
            case 3: return key << 4;
            default: return -1;
        }
    }

    double scaled(float by) {
        return weight * by + 0.5;
    }

    public static void main(String[] args) {
        Plain item = new Plain();
        item.next = item;
        int[] values = {1, 2, 300};
        for (int index = 0; index < values.length; index++) {
            total += pick(values[index]) + (long) item.next.scaled(index);
        }
        System.out.println((int) total);
    }
}
