import java.io.ByteArrayInputStream;
import org.apache.commons.codec.*;
import org.apache.commons.codec.binary.*;
import org.apache.commons.codec.digest.*;
import org.apache.commons.codec.language.*;
import org.apache.commons.codec.net.*;

/** Commons Codec. Daitch-Mokotoff reads its rules from the jar. */
public class Codecs {
    public static void main(String[] args) throws Exception {
        String text = "Grüße aus Köln, 東京 & beyond?";
        byte[] bytes = StringUtils.getBytesUtf8(text);
        for (BinaryEncoder encoder : new BinaryEncoder[] {new Base64(16), new Base32(), new Hex(), new URLCodec()}) {
            byte[] encoded = encoder.encode(bytes);
            String decoded = StringUtils.newStringUtf8(((BinaryDecoder) encoder).decode(encoded));
            System.out.println(StringUtils.newStringUsAscii(encoded) + " " + decoded);
        }
        var stream = new Base64InputStream(new ByteArrayInputStream(Base64.encodeBase64(bytes)));
        System.out.println(new String(stream.readAllBytes(), "UTF-8"));
        System.out.println(new QCodec().encode(text) + " " + new BCodec("UTF-16").encode(text));

        StringEncoder[] phonetic = {
            new Soundex(), new Metaphone(), new DoubleMetaphone(), new ColognePhonetic(), new Nysiis(),
            new Caverphone2(), new DaitchMokotoffSoundex(),
        };
        for (StringEncoder encoder : phonetic) {
            System.out.println(encoder.encode("Schwarzkopf") + " " + encoder.encode("Knightly"));
        }

        PureJavaCrc32C checksum = new PureJavaCrc32C();
        checksum.update(bytes, 0, bytes.length);
        System.out.println(checksum.getValue() + " " + MurmurHash3.hash128x64(bytes)[1]);
        System.out.println(UnixCrypt.crypt("secret", "ab"));
        System.out.println(DigestUtils.md5Hex(text) + " " + DigestUtils.sha256Hex(text));
        try {
            Hex.decodeHex("4g");
        } catch (DecoderException e) {
            System.out.println(e);
        }
    }
}
