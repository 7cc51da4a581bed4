package morphrank;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.HashMap;
import java.util.Map;
import org.jacoco.core.analysis.Analyzer;
import org.jacoco.core.analysis.CoverageBuilder;
import org.jacoco.core.tools.ExecFileLoader;
import org.jacoco.report.IReportVisitor;
import org.jacoco.report.MultiSourceFileLocator;
import org.jacoco.report.xml.XMLFormatter;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Writes one JaCoCo XML report a test method in a single test run, for {@code morphrank import}. It does nothing unless
 * the system property {@code morphrank.coverage} names a folder for them, because it resets the counters of JaCoCo's
 * agent and so spoils the build's usual coverage report.
 */
public final class CoveragePerTest implements BeforeEachCallback, AfterEachCallback, AfterAllCallback {
  private static final File CLASSES = new File(System.getProperty("morphrank.classes", "target/classes"));
  private static final String REPORTS = System.getProperty("morphrank.coverage");
  private static final String PARALLEL = "junit.jupiter.execution.parallel.enabled";

  /** By {@code class.method}, so that the invocations of a parameterized test add up. */
  private final Map<String, ExecFileLoader> executions = new HashMap<>();

  @Override
  public void beforeEach(ExtensionContext context) throws Exception {
    if (REPORTS == null) return;
    if (Boolean.parseBoolean(context.getConfigurationParameter(PARALLEL).orElse("false"))) {
      throw new IllegalStateException("Parallel tests would share their coverage. Add -D" + PARALLEL + "=false.");
    }
    takeCounters();
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    if (REPORTS == null) return;
    String test = context.getRequiredTestClass().getName() + "." + context.getRequiredTestMethod().getName();
    executions.computeIfAbsent(test, name -> new ExecFileLoader()).load(new ByteArrayInputStream(takeCounters()));
  }

  @Override
  public void afterAll(ExtensionContext context) throws IOException {
    for (Map.Entry<String, ExecFileLoader> entry : executions.entrySet()) writeReport(entry.getKey(), entry.getValue());
    executions.clear();
  }

  /** Returns the agent's counters and resets them. */
  private static byte[] takeCounters() throws ReflectiveOperationException {
    try {
      Object agent = Class.forName("org.jacoco.agent.rt.RT").getMethod("getAgent").invoke(null);
      return (byte[]) agent.getClass().getMethod("getExecutionData", boolean.class).invoke(agent, true);
    } catch (ClassNotFoundException noAgent) {
      throw new IllegalStateException(
          "JaCoCo's agent is not attached. Run its goal prepare-agent; Surefire's argLine, if set, needs @{argLine}.");
    }
  }

  private static void writeReport(String test, ExecFileLoader execution) throws IOException {
    CoverageBuilder coverage = new CoverageBuilder();
    new Analyzer(execution.getExecutionDataStore(), coverage).analyzeAll(CLASSES);
    Path folder = Files.createDirectories(Paths.get(REPORTS));
    try (OutputStream file = Files.newOutputStream(folder.resolve(test + ".xml"))) {
      IReportVisitor report = new XMLFormatter().createVisitor(file);
      report.visitInfo(execution.getSessionInfoStore().getInfos(), execution.getExecutionDataStore().getContents());
      report.visitBundle(coverage.getBundle(test), new MultiSourceFileLocator(0));
      report.visitEnd();
    }
  }
}
