package sun.util.calendar;

import isaforge.text.ZoneData;
import java.io.DataInputStream;
import java.io.IOException;

public final class ZoneInfoFile {
    private static native void load(DataInputStream in) throws IOException;

    static void loadTZDB() throws IOException {
        load(ZoneData.open());
    }
}

/** JDK 17 loads the file in this anonymous class. */
class ZoneInfoFile$1 {
    public Void run() throws IOException {
        ZoneInfoFile.loadTZDB();
        return null;
    }
}
