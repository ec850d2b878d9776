package java.util;

import java.io.DataInputStream;
import java.io.IOException;

/** Reads the JDK's table, and no file of overrides. */
public final class Currency {
    private static int[] mainTable;
    private static List<?> specialCasesList;
    private static List<?> otherCurrenciesList;

    private static native int[] readIntArray(DataInputStream in, int count) throws IOException;

    private static native List<?> readSpecialCases(DataInputStream in, int count) throws IOException;

    private static native List<?> readOtherCurrencies(DataInputStream in, int count) throws IOException;

    static void initStatic() throws IOException {
        DataInputStream in = new DataInputStream(Currency.class.getResourceAsStream("/java/util/currency.data"));
        // A magic number and two versions.
        in.skipBytes(3 * Integer.BYTES);
        mainTable = readIntArray(in, 26 * 26);
        specialCasesList = readSpecialCases(in, in.readInt());
        otherCurrenciesList = readOtherCurrencies(in, in.readInt());
    }
}

/** JDK 17 reads the table in this anonymous class. */
class Currency$1 {
    public Void run() throws IOException {
        Currency.initStatic();
        return null;
    }
}
