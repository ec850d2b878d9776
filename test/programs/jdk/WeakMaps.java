import java.util.Map;
import java.util.WeakHashMap;

public class WeakMaps {
    public static void main(String[] args) {
        Map<Object, String> map = new WeakHashMap<>();
        Object[] keys = new Object[40];
        for (int i = 0; i < keys.length; i++) map.put(keys[i] = new Object(), "value " + i);
        for (int i = 0; i < keys.length; i++) if (i % 4 != 0) keys[i] = null;
        while (map.size() > 10) System.gc();
        System.out.println(map.size());
        for (Object key : keys) if (key != null) System.out.println(map.get(key));

        System.out.println(Runtime.version().feature() + " " + Runtime.version());
        Runtime.getRuntime().exit(4);
    }
}
