import java.math.*;
import java.security.MessageDigest;
import java.util.*;
import java.util.zip.*;

public class Numbers {
    static void show(Object... values) {
        System.out.println(Arrays.deepToString(values));
    }

    public static void main(String[] args) throws Exception {
        Random random = new Random(42);
        show(random.nextInt(), random.nextInt(10), random.nextLong(5, 9), random.nextDouble(), random.nextGaussian());
        SplittableRandom splittable = new SplittableRandom(42);
        show(splittable.nextLong(), splittable.split().nextInt(100), splittable.doubles(2).toArray());
        show(new Random().nextInt(1), new SplittableRandom().nextInt(1), Math.random() < 1);

        BigInteger big = BigInteger.valueOf(3).pow(2000).add(BigInteger.ONE);
        BigInteger prime = BigInteger.ONE.shiftLeft(61).subtract(BigInteger.ONE);
        show(big.multiply(big.negate()).mod(prime), big.toString().hashCode(), big.sqrt().bitLength());
        show(big.modPow(BigInteger.valueOf(65537), prime), big.modInverse(prime), big.gcd(BigInteger.TEN.pow(9)));
        show(prime.isProbablePrime(10), new BigInteger("-zz", 36).toByteArray(), new BigInteger(70, random));
        BigDecimal price = new BigDecimal("1234.5650");
        show(price.setScale(2, RoundingMode.HALF_EVEN), price.stripTrailingZeros(), price.pow(3), price.doubleValue());
        show(BigDecimal.ONE.divide(new BigDecimal(7), MathContext.DECIMAL128), new BigDecimal(0.1));
        show(BigDecimal.valueOf(2).sqrt(MathContext.DECIMAL64), new BigDecimal("1e-9").toPlainString());
        try {
            BigDecimal.ONE.divide(BigDecimal.valueOf(3));
        } catch (ArithmeticException thrown) {
            show(thrown);
        }

        byte[] bytes = new byte[150];
        random.nextBytes(bytes);
        String encoded = Base64.getMimeEncoder().encodeToString(bytes);
        show(encoded, Arrays.equals(Base64.getMimeDecoder().decode(encoded), bytes));
        show(Base64.getUrlEncoder().withoutPadding().encodeToString(new byte[] {-1, -2}));
        for (Checksum sum : new Checksum[] {new CRC32(), new Adler32(), new CRC32C()}) {
            sum.update(bytes);
            sum.update(200);
            show(sum.getValue());
        }
        for (String name : new String[] {"MD5", "SHA-1", "SHA-224", "SHA-256", "SHA-384", "SHA-512"}) {
            show(name, HexFormat.of().formatHex(MessageDigest.getInstance(name).digest(bytes)));
        }

        UUID fresh = UUID.randomUUID();
        show(fresh.version(), fresh.variant(), fresh.equals(UUID.randomUUID()));
        show(UUID.fromString(fresh.toString()).equals(fresh), UUID.nameUUIDFromBytes(bytes), new UUID(1, -2));
    }
}
