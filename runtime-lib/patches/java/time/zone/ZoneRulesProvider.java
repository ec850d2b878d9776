package java.time.zone;

import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Looks for no providers but the JDK's own. */
public abstract class ZoneRulesProvider {
    private static CopyOnWriteArrayList<ZoneRulesProvider> PROVIDERS = new CopyOnWriteArrayList<>();
    private static ConcurrentMap<String, ZoneRulesProvider> ZONES = new ConcurrentHashMap<>(1024);

    static {
        registerProvider(new TzdbZoneRulesProvider());
    }

    public static native void registerProvider(ZoneRulesProvider provider);
}
