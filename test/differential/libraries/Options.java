import java.beans.Introspector;
import java.text.BreakIterator;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** picocli scans this class and one of its own, and breaks the lines of its help with the JDK's rules. */
@Command(name = "sum", mixinStandardHelpOptions = true)
public class Options implements Runnable {
    enum Mode { FAST, SLOW }

    @Option(names = "-m", description = "How to add the numbers up, explained here at such length that the line wraps")
    Mode mode = Mode.SLOW;

    @Parameters(description = "The numbers")
    List<Integer> numbers;

    public Mode getMode() {
        return mode;
    }

    @Override
    public void run() {
        System.out.println(mode + " " + numbers);
    }

    public static void main(String[] args) throws Exception {
        new CommandLine(new Options()).execute("-m", "FAST", "1", "2");
        new CommandLine(new Options()).usage(System.out, Help.Ansi.OFF);
        for (var property : Introspector.getBeanInfo(Options.class).getPropertyDescriptors()) {
            System.out.println(property.getName() + ": " + property.getReadMethod().invoke(new Options()));
        }
        BreakIterator[] kinds = {
            BreakIterator.getCharacterInstance(), BreakIterator.getWordInstance(), BreakIterator.getSentenceInstance()
        };
        for (BreakIterator breaks : kinds) {
            breaks.setText("It's 3.5 km. Cafe\u0301? Yes!");
            for (int end = breaks.next(); end != BreakIterator.DONE; end = breaks.next()) System.out.print(end + " ");
            System.out.println();
        }
    }
}
