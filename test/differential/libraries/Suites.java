import static org.hamcrest.CoreMatchers.*;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.junit.Assert.*;

import java.util.*;
import org.junit.*;
import org.junit.experimental.categories.*;
import org.junit.experimental.runners.Enclosed;
import org.junit.experimental.theories.*;
import org.junit.rules.*;
import org.junit.runner.*;
import org.junit.runner.notification.*;
import org.junit.runners.*;
import org.junit.runners.model.Statement;

/** Runs tests of every common kind under JUnit 4. Only the annotation of {@link All} names them. */
public class Suites {
    public abstract static class Fixture {
        @Before public void open() { System.out.println("open"); }
        @After public void close() { System.out.println("close"); }
        @Test public void inherited() {}
    }

    public static class Basics extends Fixture {
        @BeforeClass public static void first() { System.out.println("before the class"); }
        @AfterClass public static void last() { System.out.println("after the class"); }
        @Before public void prepare() { System.out.println("prepare"); }

        @Test public void passes() { assertEquals(4, 2 + 2); }
        @Test public void fails() { assertEquals("kitten", "mitten"); }
        @Test public void failsOnArrays() { assertArrayEquals(new int[][] {{1, 2}}, new int[][] {{1, 3}}); }
        @Test public void failsToMatch() { assertThat(List.of("a"), hasItem(startsWith("b"))); }
        @Test public void breaks() { throw new IllegalStateException("broken"); }
        @Test public void assumes() { Assume.assumeTrue("not today", false); }
        @Ignore("later") @Test public void ignored() { fail(); }
        @Test(expected = ArithmeticException.class) public void divides() { System.out.println(1 / "".length()); }
        @Test(expected = java.io.IOException.class) public void throwsNothing() {}
        @Test public void catches() { assertThrows(NumberFormatException.class, () -> Integer.parseInt("x")); }
        @Test(timeout = 60_000) public void inTime() {}
        @Test(timeout = 50) public void tooSlow() throws Exception { Thread.sleep(600_000); }
    }

    @RunWith(Parameterized.class)
    public static class Squares {
        @Parameterized.Parameters(name = "{index}: {0} squared is {1}")
        public static Collection<Object[]> cases() { return Arrays.asList(new Object[][] {{2, 4}, {3, 10}}); }

        private final int side;
        private final long area;

        public Squares(int side, long area) {
            this.side = side;
            this.area = area;
        }

        @Test public void squares() { assertEquals(area, side * side); }
    }

    @RunWith(Parameterized.class)
    public static class Words {
        @Parameterized.Parameters public static Object[] words() { return new Object[] {"one", ""}; }
        @Parameterized.Parameter public String word;
        @Test public void hasLetters() { assertFalse("empty", word.isEmpty()); }
    }

    @FixMethodOrder(MethodSorters.NAME_ASCENDING)
    public static class Rules {
        @ClassRule public static final ExternalResource SERVER = new ExternalResource() {
            @Override protected void before() { System.out.println("server up"); }
            @Override protected void after() { System.out.println("server down"); }
        };
        @Rule public final TestName name = new TestName();
        @Rule public final ErrorCollector errors = new ErrorCollector();
        @Rule public final Timeout timeout = Timeout.seconds(60);
        @SuppressWarnings("deprecation")
        @Rule(order = 1) public final ExpectedException thrown = ExpectedException.none();

        @Rule(order = 0) public TestRule announce() {
            return (base, description) -> new Statement() {
                @Override public void evaluate() throws Throwable {
                    System.out.println("around " + description.getAnnotations());
                    base.evaluate();
                }
            };
        }

        @Test public void knowsItsName() { System.out.println(name.getMethodName()); }

        @Test public void collects() {
            errors.checkThat(1, is(2));
            errors.addError(new Exception("second"));
        }

        @Test public void expects() {
            thrown.expect(IllegalArgumentException.class);
            thrown.expectMessage("bad");
            throw new IllegalArgumentException("too bad");
        }
    }

    @RunWith(Theories.class)
    public static class Signs {
        @DataPoints public static int[] values = {1, -1};
        @Theory public void isPositive(int value) { assertTrue(value > 0); }
    }

    public interface Slow {}

    public static class Mixed {
        @Test public void quick() {}
        @Category(Slow.class) @Test public void slow() {}
    }

    @RunWith(Categories.class) @Categories.IncludeCategory(Slow.class) @Suite.SuiteClasses(Mixed.class)
    public static class OnlySlow {}

    @RunWith(Enclosed.class)
    public static class Outer {
        public static class Nested { @Test public void nested() {} }
    }

    public static class OldStyle extends junit.framework.TestCase {
        public void testOld() { assertEquals(1, 2); }
    }

    public static class Invalid { @Test void hidden() {} }

    @Ignore public static class Skipped { @Test public void never() {} }

    @RunWith(Suite.class)
    @Suite.SuiteClasses({Basics.class, Squares.class, Words.class, Rules.class, Signs.class, OnlySlow.class,
            Outer.class, OldStyle.class, Invalid.class, Skipped.class})
    public static class All {}

    public static void main(String[] args) {
        JUnitCore core = new JUnitCore();
        core.addListener(new RunListener() {
            @Override public void testStarted(Description test) { System.out.println("started " + test); }
            @Override public void testIgnored(Description test) { System.out.println("ignored " + test); }
            @Override public void testAssumptionFailure(Failure failure) { System.out.println("skipped " + failure); }

            @Override public void testFailure(Failure failure) {
                System.out.println("failed " + failure + " with " + failure.getException().getClass());
            }
        });
        Result result = core.run(All.class);
        System.out.println(result.getRunCount() + " run, " + result.getFailureCount() + " failed, "
                + result.getIgnoreCount() + " ignored");
    }
}
