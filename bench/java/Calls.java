// Static, virtual and interface calls that do little else.
public class Calls {
    interface Shape { int area(int scale); }

    abstract static class Polygon implements Shape {
        abstract int sides();
    }

    static final class Square extends Polygon {
        int sides() { return 4; }
        public int area(int scale) { return scale * scale; }
    }

    static final class Triangle extends Polygon {
        int sides() { return 3; }
        public int area(int scale) { return scale * scale / 2; }
    }

    static int fibonacci(int n) {
        return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
    }

    public static void main(String[] args) {
        Polygon[] polygons = {new Square(), new Triangle(), new Square()};
        int sum = 0;
        for (int round = 0; round < 10_000_000; round++) {
            for (Polygon polygon : polygons) {
                Shape shape = polygon;
                sum += polygon.sides() + shape.area(round & 15);
            }
        }
        System.out.println(fibonacci(37) + " " + sum);
    }
}
