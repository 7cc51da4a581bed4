package morphrank.tools;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import morphrank.common.Root;
import morphrank.tools.Javac.Rejected;
import org.pitest.reloc.asm.tree.ClassNode;

/** A source file of the subject, and the way from other texts of it to the code of mutants. */
final class SourceUnit {
  /** Compilers differ a little in which lines they record. */
  private static final double LEAST_SHARED_LINES = 0.8;

  private final List<Root> roots;
  private final Javac javac;
  private String text;
  /** What this compiler makes of the unmutated text. Empty if there is none. */
  private Map<String, byte[]> originals = Map.of();

  private boolean isAsBuilt;

  /** {@code className} is one of the file's built classes. */
  SourceUnit(List<String> classpath, String file, String className) {
    roots = Root.open(classpath);
    javac = new Javac(classpath, file, built(className));
  }

  private ClassNode built(String className) {
    byte[] bytes = Root.bytesOf(roots, className);
    return bytes == null ? null : Bytecode.read(bytes);
  }

  /** Lists the mutants of the classic engine. Refuses a text that is not the one from which the classes were built. */
  List<Object> listMutants(String original) throws Rejected {
    List<Object> mutants = new ArrayList<>();
    setOriginal(original, javac.compile(original, (task, unit) -> new ClassicOperators(task, unit, original, mutants).scan(unit, null)));
    Set<Integer> ours = new HashSet<>();
    Set<Integer> theirs = new HashSet<>();
    for (Map.Entry<String, byte[]> entry : originals.entrySet()) {
      ClassNode compiled = Bytecode.read(entry.getValue());
      ClassNode built = built(entry.getKey());
      // Compilers number anonymous classes, and order what those capture, each in its own way.
      if (compiled.outerClass != null || Bytecode.isSynthetic(compiled.access)) continue;
      if (built == null || !Bytecode.shape(built, false).equals(Bytecode.shape(compiled, false))) {
        throw new Rejected("the built class " + entry.getKey() + " has other members");
      }
      ours.addAll(Bytecode.lines(compiled));
      theirs.addAll(Bytecode.lines(built));
    }
    if (theirs.stream().filter(ours::contains).count() < LEAST_SHARED_LINES * theirs.size()) {
      throw new Rejected("the built classes have other line numbers");
    }
    return mutants;
  }

  void compileOriginal(String original) throws Rejected {
    setOriginal(original, javac.compile(original));
  }

  private void setOriginal(String original, Map<String, byte[]> classes) {
    text = original;
    originals = classes;
    isAsBuilt = classes.entrySet().stream().allMatch(entry -> {
      ClassNode built = built(entry.getKey());
      return built != null && Bytecode.isSameCode(built, Bytecode.read(entry.getValue()));
    });
  }

  String edited(int start, int end, String replacement) {
    return text.substring(0, start) + replacement + text.substring(end);
  }

  /** The classes of one file share private accessors, so those of two compilers are never mixed. */
  void compileInto(MutantCode code, String mutated) throws Rejected {
    javac.compile(mutated).forEach((name, bytes) -> {
      byte[] original = originals.get(name);
      if (original == null) code.add(name, Root.bytesOf(roots, name), bytes, false);
      else if (!isAsBuilt || !Bytecode.isSameCode(Bytecode.read(original), Bytecode.read(bytes))) {
        code.add(name, original, bytes, true);
      }
    });
  }
}
