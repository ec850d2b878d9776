package isaforge.text;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;

public final class ZoneData {
    private ZoneData() {}

    /** The JDK's lib/tzdb.dat, which the linker offers as a resource. */
    public static DataInputStream open() throws IOException {
        InputStream in = ZoneData.class.getResourceAsStream("/lib/tzdb.dat");
        if (in == null) throw new IOException("the JDK that this program was linked with has no lib/tzdb.dat");
        return new DataInputStream(in);
    }
}
