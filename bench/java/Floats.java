// The Mandelbrot set in doubles, and heat spreading over a plate in floats.
public class Floats {
    static int escapeTime(double real, double imaginary) {
        double x = 0, y = 0;
        int steps = 0;
        for (; steps < 250 && x * x + y * y <= 4; steps++) {
            double next = x * x - y * y + real;
            y = 2 * x * y + imaginary;
            x = next;
        }
        return steps;
    }

    static float spread(int side, int rounds) {
        float[][] plate = new float[side][side];
        for (int column = 0; column < side; column++) plate[0][column] = 100;
        for (int round = 0; round < rounds; round++) {
            for (int row = 1; row < side - 1; row++) {
                float[] above = plate[row - 1], line = plate[row], below = plate[row + 1];
                for (int at = 1; at < side - 1; at++) {
                    line[at] = 0.25f * (above[at] + below[at] + line[at - 1] + line[at + 1]) + 0.001f;
                }
            }
        }
        return plate[side / 8][side / 2];
    }

    public static void main(String[] args) {
        int side = 800;
        long steps = 0;
        for (int row = 0; row < side; row++) {
            for (int column = 0; column < side; column++) {
                steps += escapeTime(3.0 * column / side - 2, 2.0 * row / side - 1);
            }
        }
        System.out.println(steps + " " + spread(200, 800));
    }
}
