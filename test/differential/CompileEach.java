import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;

/**
 * Compiles programs apart from each other in one JVM, which is far quicker than a javac for each.
 * The arguments are pairs of a source and an output folder; a failure leaves errors.txt in that folder.
 */
public class CompileEach {
    public static void main(String[] args) throws Exception {
        for (int i = 0; i < args.length; i += 2) {
            String source = args[i];
            String classes = args[i + 1];
            String companions = source.substring(0, source.lastIndexOf('.'));
            ByteArrayOutputStream messages = new ByteArrayOutputStream();
            int status = ToolProvider.getSystemJavaCompiler().run(null, messages, messages, "-g", "-proc:none",
                    "-encoding", "UTF-8", "-sourcepath", companions, "-cp", classes, "-d", classes, source);
            if (status != 0) Files.write(Path.of(classes, "errors.txt"), messages.toByteArray());
        }
    }
}
