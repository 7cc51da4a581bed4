package morphrank.worker;

import java.lang.instrument.ClassDefinition;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import morphrank.worker.Instrumenter.Code;
import morphrank.worker.StaticState.Unrestorable;

/**
 * A world that serves many cells, and so keeps its compiled code. Its classes are initialised before any relation runs,
 * and after each cell all static state goes back to what it was then.
 */
final class WarmWorld {
  final World world;
  /** The places that the initialisers ran through. A mutant there needs a new world. */
  final Map<String, List<Object>> initialisersHits;

  private final Instrumentation instrumentation;
  private final JvmSettings settings;
  private final StaticState state;
  private final int statefulClasses;
  private Map<String, Code> refused;

  WarmWorld(World world, List<String> classes, Instrumentation instrumentation, Limits limits)
      throws Unrestorable, InterruptedException {
    this.world = world;
    this.instrumentation = instrumentation;
    Execution execution = new Execution(world, limits);
    execution.run(verdict -> classes.forEach(world::initialise));
    if (execution.verdict.hasFailed() || execution.leftThreads || world.usesMockito) {
      throw new Unrestorable("the classes cannot be initialised ahead");
    }
    state = new StaticState(world, instrumentation);
    settings = new JvmSettings();
    statefulClasses = world.stateful().size();
    initialisersHits = world.files.places.describe(world.meter.hits());
  }

  /** Swaps the mutant in. Returns false if it changes more than the bodies of methods. */
  boolean enter(Map<String, Code> mutant) {
    if (mutant == refused || mutant != world.replacements && !redefine(mutant)) return false;
    settings.restore();
    return true;
  }

  private boolean redefine(Map<String, Code> mutant) {
    Set<String> names = new HashSet<>(world.replacements.keySet());
    names.addAll(mutant.keySet());
    List<ClassDefinition> definitions = new ArrayList<>();
    try {
      for (String name : names) {
        if (world.files.rootOf(name) == null) throw new ClassNotFoundException(name);
        Class<?> loaded = world.loaded(name);
        if (loaded == null) continue;
        Code code = mutant.containsKey(name) ? mutant.get(name) : world.files.codeOf(name, world.level);
        definitions.add(new ClassDefinition(loaded, code.bytes));
      }
      instrumentation.redefineClasses(definitions.toArray(new ClassDefinition[0]));
      world.replacements = mutant;
      return true;
    } catch (ClassNotFoundException | UnmodifiableClassException | UnsupportedOperationException | LinkageError e) {
      refused = mutant;
      return false;
    }
  }

  /** Returns false if the world cannot serve again. */
  boolean leave() {
    return world.stateful().size() == statefulClasses && state.restore();
  }
}
