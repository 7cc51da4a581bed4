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
 * JaCoCo's agent is attached. The agent has one set of counters, so the tests must not run in parallel.
 */
public final class CoveragePerTest implements BeforeEachCallback, AfterEachCallback, AfterAllCallback {
  private static final File CLASSES = new File(System.getProperty("morphrank.classes", "target/classes"));
  private static final Path REPORTS = Paths.get(System.getProperty("morphrank.coverage", "target/relation-coverage"));

  /** By {@code class.method}, so that the invocations of a parameterized test add up. */
  private final Map<String, ExecFileLoader> executions = new HashMap<>();

  @Override
  public void beforeEach(ExtensionContext context) throws Exception {
    takeCounters();
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    byte[] counters = takeCounters();
    if (counters == null) return;
    String test = context.getRequiredTestClass().getName() + "." + context.getRequiredTestMethod().getName();
    executions.computeIfAbsent(test, name -> new ExecFileLoader()).load(new ByteArrayInputStream(counters));
  }

  @Override
  public void afterAll(ExtensionContext context) throws IOException {
    for (Map.Entry<String, ExecFileLoader> entry : executions.entrySet()) writeReport(entry.getKey(), entry.getValue());
    executions.clear();
  }

  /** Returns the agent's counters and resets them; null without an agent. */
  private static byte[] takeCounters() throws ReflectiveOperationException {
    try {
      Object agent = Class.forName("org.jacoco.agent.rt.RT").getMethod("getAgent").invoke(null);
      return (byte[]) agent.getClass().getMethod("getExecutionData", boolean.class).invoke(agent, true);
    } catch (ClassNotFoundException noAgent) {
      return null;
    }
  }

  private static void writeReport(String test, ExecFileLoader execution) throws IOException {
    CoverageBuilder coverage = new CoverageBuilder();
    new Analyzer(execution.getExecutionDataStore(), coverage).analyzeAll(CLASSES);
    try (OutputStream file = Files.newOutputStream(Files.createDirectories(REPORTS).resolve(test + ".xml"))) {
      IReportVisitor report = new XMLFormatter().createVisitor(file);
      report.visitInfo(execution.getSessionInfoStore().getInfos(), execution.getExecutionDataStore().getContents());
      report.visitBundle(coverage.getBundle(test), new MultiSourceFileLocator(0));
      report.visitEnd();
    }
  }
}
