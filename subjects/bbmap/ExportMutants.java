// Draws some of PIT's default mutants of the named classes, and writes them as PIT's EXPORT feature would.
// That feature writes every mutant, each with a disassembly of its whole class: gigabytes for BBMap.
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.pitest.classinfo.CachingByteArraySource;
import org.pitest.classinfo.ClassName;
import org.pitest.classpath.ClassloaderByteArraySource;
import org.pitest.mutationtest.engine.MutationDetails;
import org.pitest.mutationtest.engine.gregor.GregorMutater;
import org.pitest.mutationtest.engine.gregor.config.Mutator;

public class ExportMutants {
  record Numbered(int number, MutationDetails details) {}

  /** Arguments: the folder to write, how many to draw, and the classes. A larger draw holds every smaller one. */
  public static void main(String[] args) throws Exception {
    var classes = new CachingByteArraySource(ClassloaderByteArraySource.fromContext(), 200);
    var mutater = new GregorMutater(classes, method -> true, Mutator.newDefaults());
    var all = new ArrayList<Numbered>();
    for (String name : List.of(args).subList(2, args.length)) {
      int number = 0;
      for (var details : mutater.findMutations(ClassName.fromString(name))) all.add(new Numbered(number++, details));
    }
    Collections.shuffle(all, new Random(0));
    var drawn = all.subList(0, Math.min(all.size(), Integer.parseInt(args[1])));
    for (var mutant : drawn) {
      var details = mutant.details();
      var name = details.getClassName();
      var folder = Files.createDirectories(Path.of(args[0], name.asInternalName(), "mutants", "" + mutant.number()));
      Files.write(folder.resolve(name.asJavaName() + ".class"), mutater.getMutation(details.getId()).getBytes());
      Files.writeString(folder.resolve("details.txt"), details + "\n");
    }
    System.out.println("Drew " + drawn.size() + " of PIT's " + all.size() + " mutants.");
  }
}
