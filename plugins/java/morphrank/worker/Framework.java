package morphrank.worker;

import java.util.List;
import java.util.Map;
import morphrank.common.Request;

/** A version of JUnit. Each is compiled only for a project that has it. */
interface Framework {
  /** The test methods of a class and of its inner classes. Each has a className, a method and the ids that select it. */
  List<Map<String, Object>> discover(Class<?> testClass);

  void run(Request test, ClassLoader loader, Verdict verdict) throws ClassNotFoundException;
}
