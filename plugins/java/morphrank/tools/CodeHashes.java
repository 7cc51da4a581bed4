package morphrank.tools;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import morphrank.common.Json;
import morphrank.common.Request;
import morphrank.common.Root;
import morphrank.tools.CodeGraph.Part;

/** What a module's relations depend on, for reusing cells and for telling what was edited. */
final class CodeHashes {
  private static final int LONGEST_PATH = 200;

  private final CodeGraph graph;
  private final Set<String> tests = new HashSet<>();
  private final List<String> testResources = new ArrayList<>();
  private final List<String> programResources = new ArrayList<>();

  CodeHashes(Request module) {
    List<Root> roots = Root.open(module.texts("classpath"));
    graph = new CodeGraph(roots);
    for (Root root : roots) {
      boolean holdsTests = module.texts("testRoots").contains(root.path);
      (holdsTests ? testResources : programResources).add(Hashes.ofResources(root));
      if (holdsTests) tests.addAll(root.classNames());
    }
    module.texts("subject").forEach(tests::remove);
  }

  /** Of all that can follow from the methods that ran. The strings in that code may name data files. */
  Map<String, Object> fingerprint(List<String> methods) {
    Set<Part> parts = graph.closure(methods, part -> true);
    Set<String> strings = new TreeSet<>();
    for (Part part : parts) part.strings.stream().filter(text -> text.length() <= LONGEST_PATH).forEach(strings::add);
    return Json.object("hash", Hashes.of(List.of(CodeGraph.hashOf(parts), testResources, programResources)), "strings", strings);
  }

  Map<String, Object> signatures(List<Request> relations) {
    Set<String> classes = relations.stream().map(relation -> relation.text("className")).collect(Collectors.toSet());
    Set<Part> own = new HashSet<>();
    List<String> hashes = new ArrayList<>();
    for (Request relation : relations) {
      List<Part> parts = methodsOf(relation.text("className"), relation.text("method"));
      own.addAll(parts);
      hashes.add(Hashes.of(parts.stream().map(part -> part.hash).sorted().collect(Collectors.toList())));
    }
    // Fixtures and providers of arguments are called by JUnit, so every part of a relation's class counts.
    List<Part> harness = partsOf(classes::contains);
    Set<String> used = harness.stream().flatMap(part -> part.uses.stream()).collect(Collectors.toSet());
    graph.closure(used, part -> tests.contains(part.className)).forEach(part -> classes.add(part.className));
    harness = partsOf(classes::contains);
    harness.removeAll(own);
    return Json.object(
        "subject", Hashes.of(List.of(CodeGraph.hashOf(partsOf(name -> !tests.contains(name))), programResources)),
        "harness", Hashes.of(List.of(CodeGraph.hashOf(harness), testResources)),
        "relations", hashes);
  }

  /** Those of the class itself, or else those that it inherits. */
  private List<Part> methodsOf(String className, String method) {
    List<Part> found = partsOf(className::equals);
    found.removeIf(part -> !part.name.equals(method));
    if (!found.isEmpty()) return found;
    for (Part parent : graph.closure(List.of(className), part -> part.name.isEmpty())) {
      for (Part part : graph.partsByClass.get(parent.className)) if (part.name.equals(method)) found.add(part);
    }
    return found;
  }

  private List<Part> partsOf(Predicate<String> isChosen) {
    List<Part> parts = new ArrayList<>();
    graph.partsByClass.forEach((name, some) -> {
      if (isChosen.test(name)) parts.addAll(some);
    });
    return parts;
  }
}
