package morphrank.worker;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.instrument.Instrumentation;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import morphrank.common.Channel;
import morphrank.common.Json;
import morphrank.common.Request;
import morphrank.worker.Instrumenter.Code;
import morphrank.worker.Instrumenter.Level;
import morphrank.worker.StaticState.Unrestorable;

/** A JVM that runs the relations of one module, one at a time. src/runners/java/worker.ts describes the requests. */
public final class Worker {
  private static final Map<String, Code> UNMUTATED = Map.of();
  /** Past these, what old worlds have left behind is cleared by ending the JVM. */
  private static final int MOST_THREADS = 64;

  private static final long MOST_CODE_BYTES = 256L << 20;

  private static Instrumentation instrumentation;

  private final Map<String, Framework> frameworks = new LinkedHashMap<>();
  private final Map<String, List<String>> initialisedAhead = new HashMap<>();
  /** By source set and by the level of their probes. Null where there can be none. */
  private final Map<List<Object>, WarmWorld> warmWorlds = new HashMap<>();

  private ClassFiles files;
  private JvmSettings settings;
  private Map<String, Code> replacements = UNMUTATED;
  private volatile Request request;
  private volatile Execution current;

  public static void premain(String arguments, Instrumentation given) {
    instrumentation = given;
  }

  public static void main(String[] arguments) throws IOException {
    Worker worker = new Worker();
    Runtime.getRuntime().addShutdownHook(new Thread(worker::reportExit));
    Executor serial = Executors.newSingleThreadExecutor();
    Channel.listen(request -> serial.execute(() -> Channel.answer(request, () -> worker.handle(request))));
  }

  private Object handle(Request next) throws Exception {
    request = next;
    switch (next.text("command")) {
      case "setUp":
        return setUp(next);
      case "discover":
        return discover(next);
      case "initialiseAhead":
        initialisedAhead.put(next.text("set"), next.texts("classes"));
        warmWorlds.keySet().removeIf(key -> key.get(0).equals(next.text("set")));
        return null;
      case "replace":
        Map<String, byte[]> classes = next.bytes("classes");
        replacements = classes.isEmpty() ? UNMUTATED : files.instrument(classes, levelOf(next));
        return null;
      default:
        return run(next);
    }
  }

  private Object setUp(Request setup) throws ReflectiveOperationException {
    PrintStream out = setup.flag("showOutput") ? System.err : new PrintStream(OutputStream.nullOutputStream());
    System.setOut(out);
    System.setErr(out);
    files = new ClassFiles(setup);
    instrumentation.addTransformer(files.escapes);
    for (String name : setup.texts("frameworks")) {
      frameworks.put(name, (Framework) Class.forName("morphrank.worker." + name).getDeclaredConstructor().newInstance());
    }
    settings = new JvmSettings();
    return null;
  }

  private void resetSettings(Request request) {
    settings.restore();
    if (request.flag("namesSet")) System.setProperty("morphrank.sources", request.text("set"));
  }

  private Object discover(Request request) throws Exception {
    resetSettings(request);
    World world = new World(files, Level.INITIALISERS, UNMUTATED);
    List<Object> tests = new ArrayList<>();
    Execution execution = current = new Execution(world, Limits.of(request.object("limits")));
    execution.run(verdict -> {
      for (String name : request.texts("classes")) {
        for (Map.Entry<String, Framework> framework : frameworks.entrySet()) {
          for (Map<String, Object> test : framework.getValue().discover(world.loadClass(name))) {
            test.put("framework", framework.getKey());
            tests.add(test);
          }
        }
      }
    });
    current = null;
    Map<String, Object> reply = resultOf(execution);
    reply.put("tests", tests);
    return reply;
  }

  private Object run(Request request) throws Exception {
    Level level = levelOf(request);
    Limits limits = Limits.of(request.object("limits"));
    List<Object> key = List.of(request.text("set"), level);
    WarmWorld warm = request.flag("warm") ? warmWorld(key, request) : null;
    if (warm != null && !warm.enter(replacements)) warm = null;
    if (warm == null) resetSettings(request);
    World world = warm == null ? new World(files, level, replacements) : warm.world;

    Request test = request.object("test");
    long initialising = world.stepsInInitialisers();
    long classes = ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount();
    Execution execution = current = new Execution(world, limits);
    execution.run(verdict -> frameworks.get(test.text("framework")).run(test, world, verdict));
    current = null;

    Map<String, Object> reply = resultOf(execution);
    reply.put("warm", warm != null);
    reply.put("reached", world.meter.takeReached());
    if (request.flag("describe")) {
      reply.put("hits", files.places.describe(world.meter.hits()));
      reply.put("subjectSteps", execution.subjectSteps);
      reply.put("otherSteps", execution.otherSteps);
      reply.put("bytes", execution.bytes);
      reply.put("initialiserSteps", world.stepsInInitialisers() - initialising);
      if (warm != null) reply.put("initialisersHits", warm.initialisersHits);
      else if (!execution.leftThreads && canBeSaved(world)) reply.put("stateful", world.stateful());
    }
    if (!world.coverage.isEmpty()) reply.put("probes", bytesOf(world.coverage));
    if (warm != null && (execution.leftThreads || !warm.leave())) warmWorlds.remove(key);
    // The next execution's growth is counted from what the heap holds now.
    if (execution.filledHeap) System.gc();
    // A class of the JDK that is first used with the stack nearly full stays broken.
    boolean mayHaveBrokenClass = execution.verdict.thrown instanceof StackOverflowError
        && ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount() != classes;
    if (mayHaveBrokenClass || isWorn()) reply.put("spent", true);
    return reply;
  }

  private static Level levelOf(Request request) {
    return request.flag("describe") ? Level.LINES : request.flag("counted") ? Level.STEPS : Level.INITIALISERS;
  }

  private WarmWorld warmWorld(List<Object> key, Request request) throws Exception {
    if (!warmWorlds.containsKey(key)) {
      resetSettings(request);
      World world = new World(files, levelOf(request), UNMUTATED);
      Limits limits = new Limits(Limits.NONE, Limits.NONE, Limits.NONE, request.number("aheadMs"));
      try {
        warmWorlds.put(key, new WarmWorld(world, initialisedAhead.get(request.text("set")), instrumentation, limits));
      } catch (Unrestorable none) {
        warmWorlds.put(key, null);
      }
    }
    return warmWorlds.get(key);
  }

  private static boolean canBeSaved(World world) {
    try {
      new StaticState(world, instrumentation);
      return true;
    } catch (Unrestorable no) {
      return false;
    }
  }

  private static boolean isWorn() {
    return Thread.activeCount() > MOST_THREADS
        || ManagementFactory.getMemoryMXBean().getNonHeapMemoryUsage().getUsed() > MOST_CODE_BYTES;
  }

  private Map<String, Object> resultOf(Execution execution) {
    Verdict verdict = execution.verdict;
    boolean lacksMemory = false;
    Throwable cause = verdict.thrown;
    for (int depth = 0; cause != null && depth < 20; depth++, cause = cause.getCause()) {
      lacksMemory |= cause instanceof OutOfMemoryError;
    }
    // The JVM's own loader keeps a class and its static state, and would not tell of it a second time.
    List<String> escaped = files.escapes.take();
    return Json.object(
        "escaped", escaped,
        "outcome", verdict.outcome(),
        "ms", verdict.ms(),
        "trace", verdict.thrown != null && request.flag("explain") ? Channel.traceOf(verdict.thrown) : null,
        "ended", lacksMemory ? "memory" : null,
        "spent", lacksMemory || execution.isRunaway || !escaped.isEmpty());
  }

  /** For a subject that calls System.exit. A check that failed before that still gives the outcome. */
  private void reportExit() {
    Execution execution = current;
    boolean isSignal = Thread.getAllStackTraces().keySet().stream().anyMatch(t -> t.getName().matches("SIG\\w+ handler"));
    if (execution != null && !isSignal) {
      Channel.answer(request, () -> {
        execution.verdict.fail("crashed", null);
        Map<String, Object> reply = resultOf(execution);
        reply.putAll(Json.object("ended", "exit", "spent", true));
        return reply;
      });
    }
    Channel.end();
  }

  private static Map<String, byte[]> bytesOf(Map<String, boolean[]> coverage) {
    Map<String, byte[]> bytes = new HashMap<>();
    coverage.forEach((name, probes) -> {
      byte[] marks = new byte[probes.length];
      for (int i = 0; i < marks.length; i++) marks[i] = (byte) (probes[i] ? 1 : 0);
      bytes.put(name, marks);
    });
    return bytes;
  }
}
