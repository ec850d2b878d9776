/** Runs Narrowing/Raw.j, which stores and returns ints that do not fit their declared type. */
public class Narrowing {
    static void print(String name, int... values) {
        StringBuilder line = new StringBuilder(name);
        for (int value : values) line.append(' ').append(value);
        System.out.println(line);
    }

    /** The test makes the cast needless, but the element is still a byte. */
    static int asChar(boolean[] flags, byte[] bytes) {
        Object either = bytes.length == 0 ? (Object) flags : bytes;
        return either instanceof byte[] ? (char) ((byte[]) either)[0] : 0;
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
        print("either array", asChar(new boolean[1], new byte[0]), asChar(new boolean[1], new byte[] {-2}));
    }
}
