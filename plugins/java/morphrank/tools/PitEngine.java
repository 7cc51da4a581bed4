package morphrank.tools;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import morphrank.common.Json;
import morphrank.common.Root;
import org.pitest.classinfo.CachingByteArraySource;
import org.pitest.classinfo.ClassByteArraySource;
import org.pitest.classinfo.ClassName;
import org.pitest.classpath.ClassFilter;
import org.pitest.classpath.ClassPath;
import org.pitest.classpath.ClassloaderByteArraySource;
import org.pitest.classpath.CodeSource;
import org.pitest.classpath.DefaultCodeSource;
import org.pitest.classpath.PathFilter;
import org.pitest.classpath.ProjectClassPaths;
import org.pitest.coverage.NoCoverage;
import org.pitest.mutationtest.EngineArguments;
import org.pitest.mutationtest.MutationConfig;
import org.pitest.mutationtest.build.MutationInterceptor;
import org.pitest.mutationtest.build.MutationSource;
import org.pitest.mutationtest.build.TestPrioritiser;
import org.pitest.mutationtest.config.PluginServices;
import org.pitest.mutationtest.config.ReportOptions;
import org.pitest.mutationtest.config.SettingsFactory;
import org.pitest.mutationtest.engine.Mutater;
import org.pitest.mutationtest.engine.MutationDetails;
import org.pitest.mutationtest.incremental.NullHistory;

/** PIT's default mutators and filters, without its test runs. */
final class PitEngine {
  private static final int CACHED_CLASSES = 200;

  private final List<Root> roots;
  private final Mutater mutater;
  private final List<MutationDetails> mutations = new ArrayList<>();

  PitEngine(List<String> classpath, List<String> classes) {
    roots = Root.open(classpath);
    ClassByteArraySource jdk = new ClassloaderByteArraySource(ClassLoader.getPlatformClassLoader());
    ClassByteArraySource bytes = new CachingByteArraySource(
        name -> Optional.ofNullable(Root.bytesOf(roots, name)).or(() -> jdk.getBytes(name)), CACHED_CLASSES);
    ReportOptions options = new ReportOptions();
    SettingsFactory settings = new SettingsFactory(options, PluginServices.makeForContextLoader());
    MutationConfig config = new MutationConfig(settings.createEngine().createEngine(EngineArguments.arguments()), null);
    CodeSource code = codeSource(classes);
    TestPrioritiser noTests = mutation -> List.of();
    MutationInterceptor filters =
        settings.getInterceptor().createInterceptor(options, new NoCoverage(), bytes, noTests, code, new NullHistory());
    filters.initialise(code);
    MutationSource source = new MutationSource(config, noTests, bytes, filters);
    for (String name : classes) mutations.addAll(source.createMutations(ClassName.fromString(name)));
    mutater = config.createMutator(bytes);
  }

  private CodeSource codeSource(List<String> classes) {
    Set<String> chosen = new HashSet<>(classes);
    Set<String> homes = classes.stream().map(name -> Root.holding(roots, name).path).collect(Collectors.toSet());
    ClassPath path = new ClassPath(roots.stream().map(root -> new File(root.path)).collect(Collectors.toList()));
    PathFilter places = new PathFilter(root -> root.cacheLocation().filter(homes::contains).isPresent(), root -> false);
    return new DefaultCodeSource(new ProjectClassPaths(path, new ClassFilter(name -> false, chosen::contains), places));
  }

  List<Object> describe() {
    List<Object> described = new ArrayList<>();
    for (MutationDetails mutation : mutations) {
      described.add(Json.object(
          "number", described.size(),
          "sourceFile", mutation.getFilename(),
          "className", mutation.getClassName().asJavaName(),
          "method", mutation.getMethod(),
          "descriptor", mutation.getId().getLocation().getMethodDesc(),
          "line", mutation.getLineNumber(),
          "mutator", mutation.getMutator(),
          "index", mutation.getFirstIndex(),
          "description", mutation.getDescription()));
    }
    return described;
  }

  MutantCode codeOf(int number) {
    MutationDetails mutation = mutations.get(number);
    String className = mutation.getClassName().asJavaName();
    MutantCode code = new MutantCode();
    code.add(className, Root.bytesOf(roots, className), bytesOf(mutation), true);
    return code;
  }

  private synchronized byte[] bytesOf(MutationDetails mutation) {
    return mutater.getMutation(mutation.getId()).getBytes();
  }

  /** In the layout of PIT's feature EXPORT, without the listings of bytecode. */
  void export(int number, Path folder) throws IOException {
    MutationDetails mutation = mutations.get(number);
    String className = mutation.getClassName().asJavaName();
    Path place = Files.createDirectories(folder.resolve(className.replace('.', '/') + "/mutants/" + number));
    Files.write(place.resolve(className + ".class"), bytesOf(mutation));
    Files.write(place.resolve("details.txt"), List.of(mutation.toString()));
  }
}
