import htsjdk.samtools.liftover.LiftOver;
import htsjdk.samtools.util.Interval;
import java.io.File;
import java.util.StringJoiner;

/** Lifts NAME:POSITION,... through each chain file with htsjdk, and prints a line for each file. */
public class Lift {
    public static void main(String[] arguments) {
        for (int file = 1; file < arguments.length; file++) {
            try {
                System.out.println(lifted(arguments[0].split(","), new File(arguments[file])));
            } catch (RuntimeException error) {
                System.out.println(error.toString().replaceAll("\\s+", " "));
            }
        }
    }

    static String lifted(String[] bases, File file) {
        LiftOver chains = new LiftOver(file);
        StringJoiner line = new StringJoiner(" ");
        for (String base : bases) {
            String[] parts = base.split(":");
            int position = Integer.parseInt(parts[1]);
            Interval found = chains.liftOver(new Interval(parts[0], position, position));
            line.add(found == null ? "lost" : found.getContig() + ":" + found.getStart());
        }
        return line.toString();
    }
}
