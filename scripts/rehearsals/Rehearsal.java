/** Makes the JITs compile loops, calls, switches, fields, arrays, allocation and every kind of number. */
public class Rehearsal {
    interface Shape {
        double area();
    }

    static class Square implements Shape {
        final float side;

        Square(float side) {
            this.side = side;
        }

        public double area() {
            return side * side;
        }
    }

    static class Ring extends Square {
        double hole = 0.5;

        Ring(float side) {
            super(side);
        }

        @Override
        public double area() {
            return Math.sqrt(super.area()) / 3 - Math.abs(hole);
        }
    }

    static class Node {
        Node next;
        long total;

        Node(Node next, long total) {
            this.next = next;
            this.total = total;
        }

        long sum() {
            return next == null ? total : total + next.sum();
        }

        synchronized void add(int amount) {
            total += amount;
        }
    }

    static final byte[] BYTES = new byte[16];
    static final char[] CHARS = new char[16];
    static final short[] SHORTS = new short[16];
    static final long[] LONGS = new long[16];
    static final double[] DOUBLES = new double[16];
    static int caught;

    static int choose(int n) {
        int at = n & 15;
        switch (n % 5) {
            case 0:
                return BYTES[at] = (byte) (n >> 3);
            case 1:
                return CHARS[at] = (char) (n >>> 1 ^ SHORTS[at]++);
            case 2:
                return (int) (LONGS[at] = (LONGS[at] << 3 | n) * 31 / (n + 1) % 1000 >>> 2);
            case 3:
                return (DOUBLES[at] += n) > 100 ? (int) DOUBLES[at] : -n;
            default:
                return switch (n) {
                    case 4 -> 1;
                    case 4004 -> 2;
                    default -> n / 7;
                };
        }
    }

    static int copy(int n) {
        int[] from = new int[8];
        for (int i = 0; i < from.length; i++) from[i] = n * i;
        System.arraycopy(from, 0, from, 1, 4);
        try {
            if (n % 1000 == 0) throw new IllegalStateException();
            return from[n & 7];
        } catch (IllegalStateException e) {
            return caught++;
        }
    }

    public static void main(String[] args) {
        Shape[] shapes = {new Square(1), new Ring(2)};
        Node list = null;
        long total = 0;
        for (int n = 0; n < 60_000; n++) {
            list = new Node(n % 8 == 0 ? null : list, choose(n));
            list.add(copy(n));
            Shape shape = shapes[n & 1];
            if (shape instanceof Ring ring) shapes[1] = new Ring((float) ring.area());
            total += list.sum() + (long) shape.area() + "text".charAt(n & 3);
        }
        System.out.println(total);
    }
}
