package morphrank.worker;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import junit.framework.TestCase;
import morphrank.common.Json;
import morphrank.common.Request;
import org.junit.Test;
import org.junit.runner.Description;
import org.junit.runner.RunWith;
import org.junit.runner.Runner;
import org.junit.runner.manipulation.Filter;
import org.junit.runner.notification.Failure;
import org.junit.runner.notification.RunListener;
import org.junit.runner.notification.RunNotifier;

/** Runs tests of JUnit 4, and of JUnit 3 through it. */
final class Junit4 implements Framework {
  @Override
  public List<Map<String, Object>> discover(Class<?> testClass) {
    List<Map<String, Object>> tests = new ArrayList<>();
    if (isTestClass(testClass)) collect(org.junit.runner.Request.aClass(testClass).getRunner().getDescription(), testClass, tests);
    return tests;
  }

  private static boolean isTestClass(Class<?> type) {
    if (Modifier.isAbstract(type.getModifiers())) return false;
    if (type.isAnnotationPresent(RunWith.class) || TestCase.class.isAssignableFrom(type)) return true;
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      for (Method method : owner.getDeclaredMethods()) if (method.isAnnotationPresent(Test.class)) return true;
    }
    return false;
  }

  /** A suite also lists the tests of other classes. Those are found, or not, by their own names. */
  private static void collect(Description node, Class<?> testClass, List<Map<String, Object>> tests) {
    if (node.getMethodName() != null && node.getClassName().equals(testClass.getName())) {
      tests.add(Json.object("className", testClass.getName(), "method", methodOf(node), "ids", List.of()));
    }
    for (Description child : node.getChildren()) collect(child, testClass, tests);
  }

  /** Without the label or arguments of an invocation. */
  private static String methodOf(Description test) {
    return test.getMethodName().split("[\\[(]", 2)[0];
  }

  @Override
  public void run(Request test, ClassLoader loader, Verdict verdict) throws ClassNotFoundException {
    String method = test.text("method");
    verdict.start();
    Runner runner = org.junit.runner.Request.aClass(loader.loadClass(test.text("className")))
        .filterWith(new Filter() {
          @Override
          public boolean shouldRun(Description node) {
            if (node.isTest()) return node.getMethodName() != null && methodOf(node).equals(method);
            return node.getChildren().stream().anyMatch(this::shouldRun);
          }

          @Override
          public String describe() {
            return method;
          }
        })
        .getRunner();
    RunNotifier notifier = new RunNotifier();
    notifier.addListener(new RunListener() {
      private final Set<Description> unmet = new HashSet<>();

      @Override
      public void testFailure(Failure failure) {
        verdict.fail(failure.getException());
      }

      @Override
      public void testAssumptionFailure(Failure failure) {
        unmet.add(failure.getDescription());
      }

      @Override
      public void testFinished(Description test) {
        if (!unmet.remove(test)) verdict.pass();
      }
    });
    runner.run(notifier);
  }
}
