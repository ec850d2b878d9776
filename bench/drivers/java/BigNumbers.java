import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/** The JDK's BigInteger and BigDecimal. */
public class BigNumbers {
    static BigInteger random(int bytes) {
        return new BigInteger(1, Work.noise(bytes)).setBit(0);
    }

    public static void main(String[] args) throws Exception {
        MathContext digits = new MathContext(60);
        Work.repeat(args, () -> {
            BigInteger large = random(600);
            BigInteger product = large.multiply(random(400));
            Work.check(product.divide(random(200)).hashCode());
            Work.check(large.gcd(random(100)).hashCode());
            Work.check(large.modPow(random(16), random(64)).hashCode());
            Work.check(new BigInteger(product.toString()).bitCount());
            Work.check(random(60).sqrt().hashCode());

            BigDecimal term = BigDecimal.ONE;
            BigDecimal sum = BigDecimal.ONE;
            BigDecimal exponent = BigDecimal.valueOf(Work.random(3000), 3);
            for (int index = 1; index <= 50; index++) {
                term = term.multiply(exponent).divide(BigDecimal.valueOf(index), digits);
                sum = sum.add(term, digits);
            }
            Work.check(sum.toString());
        });
    }
}
