package java.time.zone;

import isaforge.text.ZoneData;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * Reads tzdb.dat from the image. After a header it lists versions, regions and serialised rules, and then for each
 * version the pairs of a region and its rules. The last version counts.
 */
final class TzdbZoneRulesProvider extends ZoneRulesProvider {
    private final String version;
    /** Bytes until they are first asked for. */
    private final Map<String, Object> rulesByRegion = new HashMap<>(1024);

    public TzdbZoneRulesProvider() {
        try {
            DataInputStream in = ZoneData.open();
            if (in.readByte() != 1 || !in.readUTF().equals("TZDB")) throw new IOException("unknown format");
            String[] versions = readTexts(in);
            String[] regions = readTexts(in);
            byte[][] rules = new byte[in.readShort()][];
            for (int i = 0; i < rules.length; i++) in.readFully(rules[i] = new byte[in.readShort()]);
            for (int i = 0; i < versions.length; i++) {
                rulesByRegion.clear();
                for (int left = in.readShort(); left > 0; left--) {
                    rulesByRegion.put(regions[in.readShort()], rules[in.readShort()]);
                }
            }
            version = versions[versions.length - 1];
        } catch (IOException failure) {
            throw new ZoneRulesException("Unable to load TZDB time-zone rules", failure);
        }
    }

    private static String[] readTexts(DataInputStream in) throws IOException {
        String[] texts = new String[in.readShort()];
        for (int i = 0; i < texts.length; i++) texts[i] = in.readUTF();
        return texts;
    }

    @Override
    protected Set<String> provideZoneIds() {
        return rulesByRegion.keySet();
    }

    @Override
    protected synchronized ZoneRules provideRules(String region, boolean forCaching) {
        if (rulesByRegion.get(region) instanceof byte[] bytes) {
            try {
                rulesByRegion.put(region, Ser.read(new DataInputStream(new ByteArrayInputStream(bytes))));
            } catch (IOException | ClassNotFoundException failure) {
                throw new ZoneRulesException("Invalid binary time-zone data: TZDB:" + region, failure);
            }
        }
        return (ZoneRules) rulesByRegion.get(region);
    }

    @Override
    protected NavigableMap<String, ZoneRules> provideVersions(String region) {
        return new TreeMap<>(Map.of(version, provideRules(region, false)));
    }
}
