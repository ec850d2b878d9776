import java.util.Arrays;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.fraction.BigFraction;
import org.apache.commons.math3.linear.*;
import org.apache.commons.math3.optim.linear.*;
import org.apache.commons.math3.primes.Primes;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.transform.*;
import org.apache.commons.math3.util.FastMath;

/** Commons Math. */
public class Numerics {
    public static void main(String[] args) {
        RealMatrix matrix = MatrixUtils.createRealMatrix(new double[][] {{4, 1, 2}, {1, 3, 0}, {2, 0, 5}});
        System.out.println(new LUDecomposition(matrix).getSolver().getInverse());
        System.out.println(Arrays.toString(new EigenDecomposition(matrix).getRealEigenvalues()));
        System.out.println(new SingularValueDecomposition(matrix).getConditionNumber());
        System.out.println(new BrentSolver().solve(100, x -> FastMath.cos(x) - x, 0, 1));
        System.out.println(new SimpsonIntegrator().integrate(10_000, FastMath::exp, 0, 2));

        NormalDistribution normal = new NormalDistribution(new MersenneTwister(5), 10, 2);
        System.out.print(new DescriptiveStatistics(normal.sample(200)));
        System.out.println(normal.inverseCumulativeProbability(0.975) + " " + Gamma.gamma(4.5));

        var fourier = new FastFourierTransformer(DftNormalization.STANDARD);
        Complex[] spectrum = fourier.transform(new double[] {1, 2, 0, -1, 3, 5, 8, 1}, TransformType.FORWARD);
        System.out.println(Arrays.toString(spectrum) + " " + spectrum[1].sqrt());

        BigFraction harmonic = BigFraction.ZERO;
        for (int n = 1; n <= 60; n++) harmonic = harmonic.add(new BigFraction(1, n));
        System.out.println(harmonic + " " + harmonic.bigDecimalValue(30, 4) + " " + Primes.primeFactors(123456789));

        var limits = new LinearConstraintSet(new LinearConstraint(new double[] {1, 2}, Relationship.GEQ, 4),
                new LinearConstraint(new double[] {3, 1}, Relationship.GEQ, 6));
        var cost = new LinearObjectiveFunction(new double[] {2, 3}, 0);
        System.out.println(new SimplexSolver().optimize(cost, limits, new NonNegativeConstraint(true)).getValue());
        try {
            matrix.operate(new double[1234]);
        } catch (IllegalArgumentException e) {
            System.out.println(e);
        }
    }
}
