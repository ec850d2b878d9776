import java.math.BigDecimal;
import java.text.*;
import java.time.*;
import java.time.format.*;
import java.time.temporal.*;
import java.util.*;

/** java.text, Date, Calendar and java.time, with the data of locales and time zones. */
public class DatesAndNumbers {
    static void show(Object... values) {
        System.out.println(Arrays.toString(values));
    }

    static void numbers() throws ParseException {
        show(new DecimalFormat("#,##0.00;(#)").format(-1234.565), new DecimalFormat("0.###E0").format(0.00012345),
                new DecimalFormat("#.#").parse("12.50x"), NumberFormat.getInstance().format(new BigDecimal("1e12")),
                NumberFormat.getCompactNumberInstance().format(1_200_000),
                    Currency.getInstance("CHF").getDisplayName());
        for (Locale locale : List.of(Locale.US, Locale.ROOT, Locale.ENGLISH, Locale.UK, Locale.CANADA, Locale.GERMANY,
                Locale.FRANCE, Locale.ITALY, Locale.JAPAN, Locale.KOREA, Locale.CHINA, Locale.TAIWAN)) {
            show(locale.toLanguageTag(), locale.getDisplayName(), NumberFormat.getInstance(locale).format(-12345.6789),
                    NumberFormat.getPercentInstance(locale).format(0.256),
                        Calendar.getInstance(locale).getFirstDayOfWeek(),
                    NumberFormat.getCurrencyInstance(locale).format(-1234.5));
        }
        show(MessageFormat.format("{0} has {1,choice,0#no files|1<{1,number} files} on {2,date,long}", "disk", 1200,
                new Date(0)));
        List<String> words = new ArrayList<>(List.of("b", "\u00c1", "a", "B"));
        words.sort(Collator.getInstance());
        show(words);
    }

    static void dates() throws ParseException {
        Date date = new Date(1_720_000_000_123L);
        SimpleDateFormat format = new SimpleDateFormat("EEEE d MMM yyyy G hh:mm:ss.SSS a z Z 'week' w");
        show(date, format.format(date), new SimpleDateFormat("yyyy-MM-dd HH:mmXXX").parse("2020-02-30 10:00+02:00"),
                DateFormat.getDateTimeInstance().format(date));
        format.setTimeZone(TimeZone.getTimeZone("America/New_York"));
        Calendar calendar = Calendar.getInstance(TimeZone.getTimeZone("Europe/Paris"));
        calendar.setTime(date);
        calendar.add(Calendar.MONTH, 7);
        show(format.format(date), String.format("%tc %<tz %tc", calendar, date),
                calendar.getTimeZone().getDisplayName(),
                calendar.getDisplayName(Calendar.MONTH, Calendar.LONG, Locale.US));
    }

    static void times() {
        ZonedDateTime time = Instant.parse("2024-03-31T00:30:00.5Z").atZone(ZoneId.of("Europe/Berlin"));
        show(time, time.plusHours(1), time.withZoneSameInstant(ZoneOffset.ofHours(-3)), ZoneId.systemDefault(),
                Duration.parse("PT36H").dividedBy(7), Period.between(LocalDate.of(2000, 2, 29), time.toLocalDate()),
                time.get(WeekFields.ISO.weekOfYear()),
                time.getMonth().getDisplayName(TextStyle.FULL_STANDALONE, Locale.US));
        show(time.format(DateTimeFormatter.RFC_1123_DATE_TIME), String.format("%tc %<tN %<tQ", time),
                time.format(DateTimeFormatter.ofPattern("EEE, d MMMM uuuu G QQQ h:mm a B z zzzz O")),
                time.format(DateTimeFormatter.ofLocalizedDateTime(FormatStyle.LONG)),
                time.format(DateTimeFormatter.ofPattern("dd.MM.yyyy", Locale.GERMANY)),
                LocalDate.parse("5 Jan 2021", DateTimeFormatter.ofPattern("d MMM yyyy")),
                    LocalDate.now().getYear() > 1969);
        show(java.time.chrono.Chronology.of("Japanese").date(time));
        try {
            LocalDate.parse("2023-02-29");
        } catch (DateTimeException invalid) {
            show(invalid);
        }
        try {
            ZoneId.of("Mars/Olympus");
        } catch (DateTimeException unknown) {
            show(unknown);
        }
        TimeZone.setDefault(TimeZone.getTimeZone("Asia/Tokyo"));
        show(new Date(0), String.format("%tc", 0L), ZoneId.systemDefault());
    }

    public static void main(String[] args) throws ParseException {
        numbers();
        dates();
        times();
    }
}
