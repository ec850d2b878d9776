import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.chrono.HijrahDate;
import java.time.chrono.JapaneseDate;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.TimeZone;
import java.util.TreeSet;
import java.util.logging.Formatter;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.random.RandomGenerator;
import java.util.random.RandomGeneratorFactory;

/** What java.base and java.logging find by name or as a service. */
public class LoadedByName {
    public static class Brief extends Formatter {
        @Override
        public String format(LogRecord record) {
            return record.getLevel() + "/" + record.getMessage() + "\n";
        }
    }

    public static void main(String[] args) throws Exception {
        TimeZone.setDefault(TimeZone.getTimeZone("UTC"));
        System.out.println(new GregorianCalendar(1492, Calendar.OCTOBER, 12).getTimeInMillis());
        System.out.println(new Date(-62135769600000L));
        System.out.println(JapaneseDate.from(LocalDate.of(1989, 1, 8)));
        System.out.println(HijrahDate.from(LocalDate.of(2020, 2, 29)));

        for (String name : new String[] {"Shift_JIS", "greek", "cp037", "EUC-KR", "x-MacRoman"}) {
            Charset charset = Charset.forName(name);
            byte[] bytes = "a\u03a9\u65e5".getBytes(name);
            System.out.println(charset + " " + new TreeSet<>(charset.aliases()) + Arrays.toString(bytes));
            System.out.println(new String(bytes, charset));
        }

        RandomGeneratorFactory<RandomGenerator> factory = RandomGeneratorFactory.of("L64X128MixRandom");
        System.out.println(factory.group() + " " + factory.stateBits() + " " + factory.create(42).nextLong());
        System.out.println(RandomGenerator.of("Xoshiro256PlusPlus").getClass());
        System.out.println(RandomGenerator.getDefault().getClass());

        String settings = """
                app.handlers = java.util.logging.ConsoleHandler
                app.level = FINE
                java.util.logging.ConsoleHandler.level = ALL
                java.util.logging.ConsoleHandler.formatter = LoadedByName$Brief
                """;
        LogManager.getLogManager().readConfiguration(new ByteArrayInputStream(settings.getBytes()));
        Logger logger = Logger.getLogger("app.part");
        logger.fine("shown");
        logger.finer("hidden");
    }
}
