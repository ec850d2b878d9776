package isaforge.format;

import isaforge.text.TextDefaults;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Calendar;
import java.util.Date;
import java.util.Locale;
import java.util.TimeZone;

/** The fields of a Long, Date, Calendar or java.time value. A field that the value lacks is a DateTimeException. */
abstract class Moment {
    static final int YEAR = 0;
    /** From 1. */
    static final int MONTH = 1;
    static final int DAY = 2;
    static final int DAY_OF_YEAR = 3;
    /** Sunday is 0. */
    static final int WEEKDAY = 4;
    static final int HOUR = 5;
    static final int MINUTE = 6;
    static final int SECOND = 7;
    static final int NANOSECOND = 8;
    static final int OFFSET_SECONDS = 9;
    static final int EPOCH_SECONDS = 10;
    static final int EPOCH_MILLISECONDS = 11;

    abstract long get(int field);

    abstract String zoneName(Locale locale);

    /** Null for an argument of any other class. */
    static Moment of(Object argument) {
        if (argument instanceof Long time) return new OfTime(time, TextDefaults.timeZone, null);
        if (argument instanceof Date date) return new OfTime(date.getTime(), TextDefaults.timeZone, null);
        if (argument instanceof Calendar calendar) {
            return new OfTime(calendar.getTimeInMillis(), calendar.getTimeZone(), calendar);
        }
        return argument instanceof TemporalAccessor temporal ? new OfTemporal(temporal) : null;
    }

    private static final class OfTime extends Moment {
        private static final int DAY_MILLISECONDS = 86_400_000;
        /** 15 October 1582. Earlier dates are Julian. */
        private static final int FIRST_GREGORIAN_DAY = -141_427;

        private final long time;
        /** Null for UTC. */
        private final TimeZone zone;
        private final int offset;
        private final long day;
        private final int timeOfDay;
        private long year;
        private long month;
        private long dayOfMonth;
        private long dayOfYear;

        OfTime(long time, TimeZone zone, Calendar calendar) {
            this.time = time;
            this.zone = zone;
            offset = zone == null ? 0 : zone.getOffset(time);
            int unreduced = Math.floorMod(time, DAY_MILLISECONDS) + offset;
            day = Math.floorDiv(time, DAY_MILLISECONDS) + Math.floorDiv(unreduced, DAY_MILLISECONDS);
            timeOfDay = Math.floorMod(unreduced, DAY_MILLISECONDS);
            if (calendar == null) {
                findDate();
                return;
            }
            year = calendar.get(Calendar.YEAR);
            month = calendar.get(Calendar.MONTH) + 1;
            dayOfMonth = calendar.get(Calendar.DAY_OF_MONTH);
            dayOfYear = calendar.get(Calendar.DAY_OF_YEAR);
        }

        private void findDate() {
            boolean isGregorian = day >= FIRST_GREGORIAN_DAY;
            year = 1972 + (long) (day / (isGregorian ? 365.2425 : 365.25));
            while (firstDayOf(year, isGregorian) > day) year--;
            dayOfYear = day - firstDayOf(year, isGregorian && year > 1582) + 1;
            dayOfMonth = day - firstDayOf(year, isGregorian) + 1;
            long february = firstDayOf(year + 1, isGregorian) - firstDayOf(year, isGregorian) - 365 + 28;
            for (month = 1; ; month++) {
                long length = month == 2 ? february : 30 + (month + month / 8) % 2;
                if (dayOfMonth <= length) break;
                dayOfMonth -= length;
            }
            if (year < 1) year = 1 - year;
        }

        /** In days since 1970. */
        private static long firstDayOf(long year, boolean isGregorian) {
            long past = year - 1;
            long julian = 365 * past + Math.floorDiv(past, 4) - 719_164;
            return isGregorian ? julian + 2 - past / 100 + past / 400 : julian;
        }

        @Override
        long get(int field) {
            return switch (field) {
                case YEAR -> year;
                case MONTH -> month;
                case DAY -> dayOfMonth;
                case DAY_OF_YEAR -> dayOfYear;
                case WEEKDAY -> Math.floorMod(day + 4, 7);
                case HOUR -> timeOfDay / 3_600_000;
                case MINUTE -> timeOfDay / 60_000 % 60;
                case SECOND -> timeOfDay / 1000 % 60;
                case NANOSECOND -> timeOfDay % 1000 * 1_000_000;
                case OFFSET_SECONDS -> offset / 1000;
                case EPOCH_SECONDS -> time / 1000;
                default -> time;
            };
        }

        @Override
        String zoneName(Locale locale) {
            if (zone == null) return "UTC";
            return TextDefaults.zoneNames.shortName(zone, time, locale);
        }
    }

    /** Works inside queries, which are linked only if the program has a class that runs them. */
    private static final class OfTemporal extends Moment {
        private final TemporalAccessor temporal;

        OfTemporal(TemporalAccessor temporal) {
            this.temporal = temporal;
        }

        @Override
        long get(int field) {
            return temporal.query(value -> switch (field) {
                case YEAR -> value.getLong(ChronoField.YEAR_OF_ERA);
                case MONTH -> value.getLong(ChronoField.MONTH_OF_YEAR);
                case DAY -> value.getLong(ChronoField.DAY_OF_MONTH);
                case DAY_OF_YEAR -> value.getLong(ChronoField.DAY_OF_YEAR);
                case WEEKDAY -> value.getLong(ChronoField.DAY_OF_WEEK) % 7;
                case HOUR -> value.getLong(ChronoField.HOUR_OF_DAY);
                case MINUTE -> value.getLong(ChronoField.MINUTE_OF_HOUR);
                case SECOND -> value.getLong(ChronoField.SECOND_OF_MINUTE);
                case NANOSECOND -> value.getLong(ChronoField.NANO_OF_SECOND);
                case OFFSET_SECONDS -> value.getLong(ChronoField.OFFSET_SECONDS);
                case EPOCH_SECONDS -> value.getLong(ChronoField.INSTANT_SECONDS);
                default -> get(EPOCH_SECONDS) * 1000 + value.getLong(ChronoField.MILLI_OF_SECOND);
            });
        }

        @Override
        String zoneName(Locale locale) {
            return temporal.query(value -> {
                ZoneId zone = value.query(TemporalQueries.zone());
                if (zone == null) throw new DateTimeException("no zone");
                if (zone instanceof ZoneOffset || !value.isSupported(ChronoField.INSTANT_SECONDS)) return zone.getId();
                boolean isDaylight = zone.getRules().isDaylightSavings(Instant.from(value));
                Locale language = locale == null ? Locale.US : locale;
                return TimeZone.getTimeZone(zone.getId()).getDisplayName(isDaylight, TimeZone.SHORT, language);
            });
        }
    }
}
