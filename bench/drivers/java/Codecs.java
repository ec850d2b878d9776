import org.apache.commons.codec.*;
import org.apache.commons.codec.binary.*;
import org.apache.commons.codec.digest.*;
import org.apache.commons.codec.language.*;
import org.apache.commons.codec.net.*;

/** Commons Codec's binary encodings, phonetic codes and hashes. */
public class Codecs {
    public static void main(String[] args) throws Exception {
        BinaryEncoder[] binary = {new Base64(76), new Base32(), new Hex(), new URLCodec(), new QuotedPrintableCodec()};
        StringEncoder[] phonetic = {new Soundex(), new Metaphone(), new DoubleMetaphone(), new ColognePhonetic()};
        Work.repeat(args, () -> {
            byte[] bytes = Work.noise(2000);
            for (BinaryEncoder encoder : binary) Work.check(((BinaryDecoder) encoder).decode(encoder.encode(bytes)));
            for (int count = 0; count < 100; count++) {
                String word = Work.word();
                for (StringEncoder encoder : phonetic) Work.check(encoder.encode(word));
            }
            PureJavaCrc32C crc = new PureJavaCrc32C();
            crc.update(bytes, 0, bytes.length);
            Work.check(crc.getValue());
            Work.check(MurmurHash3.hash128x64(bytes)[1]);
            Work.check(UnixCrypt.crypt(Work.word(), "ab"));
        });
    }
}
