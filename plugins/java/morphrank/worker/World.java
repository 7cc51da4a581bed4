package morphrank.worker;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.SecureClassLoader;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.Attributes;
import morphrank.common.Root;
import morphrank.worker.Instrumenter.Code;
import morphrank.worker.Instrumenter.Level;

/** One copy of the user's classes and libraries, with static state of its own. */
final class World extends SecureClassLoader {
  private static final String PROBE = "morphrank.worker.Probe";
  private static final byte[] PROBE_BYTES = probeBytes();

  static {
    registerAsParallelCapable();
  }

  final ClassFiles files;
  final Meter meter;
  final Level level;
  /** JaCoCo's probes, by class. */
  final Map<String, boolean[]> coverage = new ConcurrentHashMap<>();
  /** Classes that take the place of those on the class path. */
  volatile Map<String, Code> replacements;
  /** Mockito keeps the state of a mock outside the mock. */
  volatile boolean usesMockito;

  private final Set<String> stateful = new LinkedHashSet<>();
  /** Those under way, from the outermost. */
  private final List<String> initialisers = new ArrayList<>();

  private long stepsBeforeInitialisers;
  private long stepsInInitialisers;

  World(ClassFiles files, Level level, Map<String, Code> replacements) throws ReflectiveOperationException {
    super(getSystemClassLoader());
    this.files = files;
    this.level = level;
    this.replacements = replacements;
    meter = (Meter) defineClass(PROBE, PROBE_BYTES, 0, PROBE_BYTES.length).getField("METER").get(null);
    meter.world = this;
  }

  private static byte[] probeBytes() {
    try (InputStream in = World.class.getResourceAsStream("Probe.class")) {
      return in.readAllBytes();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    synchronized (getClassLoadingLock(name)) {
      Class<?> known = findLoadedClass(name);
      if (known != null) return known;
      Root root = files.rootOf(name);
      Code code = replacements.get(name);
      if (code == null && root == null) {
        if (name.startsWith("org.mockito.")) usesMockito = true;
        return getParent().loadClass(name);
      }
      if (code == null) code = files.codeOf(name, level);
      if (code.hasSilentState) noteState(name);
      if (root != null && root.manifest != null) definePackageOf(name, root.manifest.getMainAttributes());
      return defineClass(name, code.bytes, 0, code.bytes.length, root == null ? null : root.codeSource);
    }
  }

  private synchronized void definePackageOf(String className, Attributes manifest) {
    String name = className.substring(0, Math.max(0, className.lastIndexOf('.')));
    if (getDefinedPackage(name) != null) return;
    definePackage(
        name,
        manifest.getValue("Specification-Title"),
        manifest.getValue("Specification-Version"),
        manifest.getValue("Specification-Vendor"),
        manifest.getValue("Implementation-Title"),
        manifest.getValue("Implementation-Version"),
        manifest.getValue("Implementation-Vendor"),
        null);
  }

  Class<?> loaded(String name) {
    return findLoadedClass(name);
  }

  /** The classes that have static state so far, in the order in which they got it. */
  synchronized List<String> stateful() {
    return new ArrayList<>(stateful);
  }

  private synchronized void noteState(String className) {
    stateful.add(className);
  }

  synchronized void initialiserStarts(String className) {
    noteState(className);
    if (initialisers.isEmpty()) stepsBeforeInitialisers = meter.subjectStepsLeft();
    initialisers.add(className);
  }

  /** One that throws never reports its end, so this also closes those that were started after it. */
  synchronized void initialiserEnds(String className) {
    if (!initialisers.contains(className)) return;
    initialisers.subList(initialisers.indexOf(className), initialisers.size()).clear();
    if (initialisers.isEmpty()) stepsInInitialisers += stepsBeforeInitialisers - meter.subjectStepsLeft();
  }

  /** Returns false for a class whose initialiser throws. Libraries try an optional part in this way, and do without it. */
  boolean initialise(String className) {
    try {
      Class.forName(className, true, this);
      return true;
    } catch (ClassNotFoundException | LinkageError broken) {
      return false;
    }
  }

  /** Of the subject's steps since this world was made. */
  synchronized long stepsInInitialisers() {
    return stepsInInitialisers;
  }
}
