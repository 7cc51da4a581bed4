package morphrank.worker;

import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Notices where the subject runs out of a mutant's reach: under a class loader that is no world, or in another JVM. */
final class Escapes implements ClassFileTransformer {
  private static final Pattern JAVA = Pattern.compile("(^|[\\s/\\\\\"'])javaw?(\\.exe)?($|[\\s\"'])");

  private final Set<String> subject;
  private final Set<String> escaped = ConcurrentHashMap.newKeySet();

  Escapes(Set<String> subject) {
    this.subject = subject;
  }

  @Override
  public byte[] transform(ClassLoader loader, String path, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    if (loader == null || loader instanceof World || path == null) return null;
    String name = path.replace('/', '.');
    if (subject.contains(name)) escaped.add(name);
    return null;
  }

  /** {@code command} is a process builder, or the first argument of {@code Runtime.exec}. */
  void processStarts(Object command) {
    List<?> words = command instanceof ProcessBuilder
        ? ((ProcessBuilder) command).command()
        : command instanceof String[] ? Arrays.asList((String[]) command) : Arrays.asList(command);
    if (words.stream().anyMatch(word -> JAVA.matcher(String.valueOf(word)).find())) escaped.addAll(subject);
  }

  /** The classes that may have escaped since the last call. */
  List<String> take() {
    List<String> names = new ArrayList<>(escaped);
    escaped.clear();
    return names;
  }
}
