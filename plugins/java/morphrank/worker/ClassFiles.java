package morphrank.worker;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import morphrank.common.Request;
import morphrank.common.Root;
import morphrank.worker.Instrumenter.Code;
import morphrank.worker.Instrumenter.Level;

/** The classes of the user's class path, read and instrumented once for all the worlds of a worker. */
final class ClassFiles {
  final Places places = new Places();
  final Escapes escapes;
  private final List<Root> roots;
  private final List<String> shared;
  private final Set<String> subject;
  private final Set<String> programRoots;
  private final Set<String> testRoots;
  private final Map<String, Optional<Root>> rootsByClass = new HashMap<>();
  private final Map<List<Object>, Code> codes = new HashMap<>();

  ClassFiles(Request setup) {
    roots = Root.open(setup.texts("classpath"));
    shared = setup.texts("shared");
    subject = new HashSet<>(setup.texts("subject"));
    escapes = new Escapes(subject);
    programRoots = new HashSet<>(setup.texts("programRoots"));
    testRoots = new HashSet<>(setup.texts("testRoots"));
  }

  /** Null for a class that all worlds share: those of the JDK, of the test frameworks and of this worker. */
  synchronized Root rootOf(String className) {
    return rootsByClass.computeIfAbsent(className, this::search).orElse(null);
  }

  private Optional<Root> search(String className) {
    if (className.startsWith("java.")) return Optional.empty();
    if (!subject.contains(className) && shared.stream().anyMatch(className::startsWith)) return Optional.empty();
    String path = Root.pathOf(className);
    Optional<Root> found = roots.stream().filter(root -> root.has(path)).findFirst();
    // Old jars repeat packages of the JDK, whose own classes win.
    return found.filter(root -> root.isFolder() || ClassLoader.getPlatformClassLoader().getResource(path) == null);
  }

  boolean isTest(String className) {
    return !subject.contains(className) && liesIn(className, testRoots);
  }

  /** Whether the class is mutated, or belongs to the same program as those that are. */
  boolean isProgram(String className) {
    return subject.contains(className) || !isTest(className) && liesIn(className, programRoots);
  }

  private boolean liesIn(String className, Set<String> paths) {
    Root root = rootOf(className);
    return root != null && paths.contains(root.path);
  }

  /** With probes up to that level. Only the subject tells which lines ran, and only the project which methods. */
  synchronized Code codeOf(String className, Level wanted) {
    Root root = rootOf(className);
    Level most = subject.contains(className) ? Level.LINES : root.isFolder() ? Level.METHODS : Level.STEPS;
    Level level = wanted.compareTo(most) < 0 ? wanted : most;
    return codes.computeIfAbsent(
        List.of(className, level), absent -> instrument(className, root.read(Root.pathOf(className)), level));
  }

  /** For classes that take the place of the subject's own. */
  Map<String, Code> instrument(Map<String, byte[]> classes, Level level) {
    Map<String, Code> made = new HashMap<>();
    classes.forEach((name, bytes) -> made.put(name, instrument(name, bytes, level)));
    return made;
  }

  private Code instrument(String className, byte[] bytes, Level level) {
    return Instrumenter.instrument(className, bytes, level, subject.contains(className), places);
  }
}
