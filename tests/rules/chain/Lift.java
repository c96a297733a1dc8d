import htsjdk.samtools.liftover.LiftOver;
import htsjdk.samtools.util.Interval;
import java.io.File;

/** Arguments: positions such as "a:11,b:1", then chain files. Prints a line for each file. */
public class Lift {
    public static void main(String[] arguments) {
        for (int file = 1; file < arguments.length; file++) {
            try {
                LiftOver chains = new LiftOver(new File(arguments[file]));
                for (String position : arguments[0].split(",")) {
                    String[] parts = position.split(":");
                    int base = Integer.parseInt(parts[1]);
                    Interval to = chains.liftOver(new Interval(parts[0], base, base));
                    System.out.print(to == null ? "lost " : to.getContig() + ":" + to.getStart() + " ");
                }
                System.out.println();
            } catch (RuntimeException refusal) {
                System.out.println(refusal.toString().replaceAll("\\s", " "));
            }
        }
    }
}
