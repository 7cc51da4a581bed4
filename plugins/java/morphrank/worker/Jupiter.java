package morphrank.worker;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import morphrank.common.Json;
import morphrank.common.Request;
import org.junit.platform.commons.annotation.Testable;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.LauncherDiscoveryRequest;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Runs tests of JUnit 5 and later. */
final class Jupiter implements Framework {
  private final Launcher launcher = LauncherFactory.create();

  private static LauncherDiscoveryRequest request(List<DiscoverySelector> selectors) {
    return LauncherDiscoveryRequestBuilder.request()
        .selectors(selectors)
        .filters(EngineFilter.includeEngines("junit-jupiter"))
        .configurationParameter("junit.jupiter.execution.parallel.enabled", "false")
        .build();
  }

  @Override
  public List<Map<String, Object>> discover(Class<?> testClass) {
    List<Map<String, Object>> tests = new ArrayList<>();
    TestPlan plan = launcher.discover(request(List.of(DiscoverySelectors.selectClass(testClass))));
    for (TestIdentifier root : plan.getRoots()) {
      for (TestIdentifier node : plan.getDescendants(root)) {
        TestSource source = node.getSource().orElse(null);
        if (source instanceof MethodSource) {
          MethodSource method = (MethodSource) source;
          tests.add(test(method.getClassName(), method.getMethodName(), node.getUniqueId()));
        } else if (source instanceof ClassSource && plan.getChildren(node).isEmpty()) {
          // The methods of a parameterized class enter the plan only when it runs.
          Class<?> template = ((ClassSource) source).getJavaClass();
          for (Method method :
              AnnotationSupport.findAnnotatedMethods(template, Testable.class, HierarchyTraversalMode.TOP_DOWN)) {
            List<String> types = new ArrayList<>();
            for (Class<?> type : method.getParameterTypes()) types.add(type.getName());
            String name = template.getName() + "#" + method.getName() + "(" + String.join(",", types) + ")";
            tests.add(test(template.getName(), method.getName(), name));
          }
        }
      }
    }
    return tests;
  }

  private static Map<String, Object> test(String className, String method, String id) {
    return Json.object("className", className, "method", method, "ids", List.of(id));
  }

  @Override
  public void run(Request test, ClassLoader loader, Verdict verdict) {
    List<DiscoverySelector> selectors = new ArrayList<>();
    for (String id : test.texts("ids")) {
      selectors.add(id.startsWith("[") ? DiscoverySelectors.selectUniqueId(id) : DiscoverySelectors.selectMethod(id));
    }
    launcher.execute(request(selectors), new TestExecutionListener() {
      @Override
      public void executionStarted(TestIdentifier node) {
        if (node.getSource().isPresent()) verdict.start();
      }

      @Override
      public void executionFinished(TestIdentifier node, TestExecutionResult result) {
        if (result.getStatus() == TestExecutionResult.Status.FAILED) {
          verdict.fail(result.getThrowable().orElseGet(() -> new IllegalStateException(node.getDisplayName())));
        } else if (node.isTest() && result.getStatus() == TestExecutionResult.Status.SUCCESSFUL) {
          verdict.pass();
        }
      }
    });
  }
}
