import java.util.GregorianCalendar;
import java.util.TimeZone;

/** Uses parts of the JDK that the linker makes lighter. Only SettingOne sets a property. */
public class Switches {
    public static void main(String[] args) {
        System.out.println(new GregorianCalendar(2020, 1, 2, 3, 4, 5).getTime());
        for (String id : new String[] {"Etc/GMT+11", "Etc/GMT-14", "Asia/Kathmandu", "Europe/Astrakhan", "Etc/GMT"}) {
            for (int style : new int[] {TimeZone.SHORT, TimeZone.LONG}) {
                TimeZone zone = TimeZone.getTimeZone(id);
                System.out.println(zone.getDisplayName(false, style) + ", " + zone.getDisplayName(true, style));
            }
        }
        try {
            java.util.Objects.checkFromIndexSize(2, 3, 4);
        } catch (IndexOutOfBoundsException refusal) {
            System.out.println(refusal.getMessage());
        }
    }

    public static class SettingOne {
        public static void main(String[] args) {
            System.setProperty("jdk.calendar.japanese.supplemental.era", "name=Later,abbr=L,since=4102444800000");
            System.out.println(java.time.chrono.JapaneseEra.values().length);
            try {
                Character.UnicodeBlock.of(-0xabc);
            } catch (IllegalArgumentException refusal) {
                System.out.println(refusal.getMessage());
            }
        }
    }
}
