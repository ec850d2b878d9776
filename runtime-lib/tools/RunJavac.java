import java.util.Arrays;
import javax.tools.ToolProvider;

/** Runs javac once for each argument file, in one JVM, since starting it takes longer than a small compilation. */
public class RunJavac {
    public static void main(String[] argumentFiles) {
        var javac = ToolProvider.getSystemJavaCompiler();
        long failures = Arrays.stream(argumentFiles).filter(file -> javac.run(null, null, null, "@" + file) != 0).count();
        System.exit(failures == 0 ? 0 : 1);
    }
}
