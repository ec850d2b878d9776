import com.jcraft.jzlib.Deflater;
import com.jcraft.jzlib.Inflater;
import com.jcraft.jzlib.JZlib;

/** JZlib compresses text at three levels, and restores it. */
public class Zlib {
    static void roundTrip(byte[] text, int level) throws Exception {
        byte[] packed = new byte[text.length];
        Deflater deflater = new Deflater(level);
        deflater.setInput(text);
        deflater.setOutput(packed);
        Work.check(deflater.deflate(JZlib.Z_FINISH));
        Work.check(deflater.getTotalOut());
        deflater.end();

        Inflater inflater = new Inflater();
        inflater.init();
        inflater.setInput(packed);
        inflater.setOutput(new byte[text.length]);
        Work.check(inflater.inflate(JZlib.Z_NO_FLUSH));
        Work.check(inflater.getAdler());
        inflater.end();
    }

    public static void main(String[] args) throws Exception {
        byte[] text = Work.words(5000).getBytes("UTF-8");
        Work.repeat(args, () -> {
            for (int level = 1; level <= 9; level += 4) roundTrip(text, level);
        });
    }
}
