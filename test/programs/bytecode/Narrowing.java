/** Runs Narrowing/Raw.j, which stores and returns ints that do not fit their declared type. */
public class Narrowing {
    static void print(String name, int... values) {
        StringBuilder line = new StringBuilder(name);
        for (int value : values) line.append(' ').append(value);
        System.out.println(line);
    }

    public static void main(String[] args) {
        for (int n : new int[] {0, 1, 2, 3, -1, -2, 128, 256, 0x8000, 0x18081, 0x7fff0100}) {
            print(n + " elements", Raw.booleanElement(new boolean[3], n), Raw.byteElement(new byte[3], n),
                    Raw.charElement(new char[3], n), Raw.shortElement(new short[3], n));
            print(n + " returns", Raw.returnedBoolean(n), Raw.asByte(n), Raw.asChar(n), Raw.asShort(n));
            print(n + " fields", Raw.fields(new Raw(), n));
            print(n + " statics", Raw.statics(n));
            print(n + " argument", Raw.passedAsByte(n));
        }
        print("constants", Raw.constantIntoBooleans(), Raw.constantAsByte());
    }
}
