import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.geometry.euclidean.threed.*;
import org.apache.commons.math3.linear.*;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.transform.*;
import org.apache.commons.math3.util.FastMath;

/** Commons Math's linear algebra, transforms, statistics and geometry. */
public class Numerics {
    static final int ORDER = 20;

    /** Rounds, since Java lets the last bit of a function such as `Math.sin` differ between machines. */
    static void check(double value) {
        Work.check(Float.floatToIntBits((float) value));
    }

    static void matrices(NormalDistribution normal) {
        RealMatrix matrix = MatrixUtils.createRealMatrix(ORDER, ORDER);
        for (int row = 0; row < ORDER; row++) matrix.setRow(row, normal.sample(ORDER));
        check(new LUDecomposition(matrix).getSolver().getInverse().getFrobeniusNorm());
        check(new EigenDecomposition(matrix.add(matrix.transpose())).getRealEigenvalue(0));
        check(new SingularValueDecomposition(matrix).getConditionNumber());
    }

    static void signals(double[] samples) {
        var fourier = new FastFourierTransformer(DftNormalization.STANDARD);
        Complex sum = Complex.ZERO;
        for (Complex each : fourier.transform(samples, TransformType.FORWARD)) sum = sum.add(each.sqrt());
        check(sum.abs());
        var statistics = new DescriptiveStatistics(samples);
        check(statistics.getPercentile(90) + statistics.getKurtosis());
        check(new SimpsonIntegrator().integrate(10_000, x -> FastMath.exp(FastMath.sin(x)), 0, 9 + samples[0]));
        Vector3D point = Vector3D.PLUS_I;
        for (double angle : samples) {
            Vector3D axis = point.crossProduct(Vector3D.PLUS_K).add(Vector3D.PLUS_K);
            point = new Rotation(axis, angle, RotationConvention.VECTOR_OPERATOR).applyTo(point);
        }
        check(point.getX());
    }

    public static void main(String[] args) throws Exception {
        NormalDistribution normal = new NormalDistribution(new MersenneTwister(5), 0, 1);
        Work.repeat(args, () -> {
            matrices(normal);
            signals(normal.sample(512));
        });
    }
}
