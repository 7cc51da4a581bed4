package subjects;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.ReflectionSupport;

/**
 * With {@code -Drehearsals=N}, runs every test N times before JUnit does, and writes each one's median time to
 * target/relation-times.csv. These relations take a few milliseconds, so Surefire's times would mostly tell which ran
 * first; that one would also be credited with the coverage of the static initialisers.
 *
 * <p>It stays off under PIT, where a failure here would leave every relation without a verdict.
 */
public final class Rehearsal implements BeforeAllCallback {
  @Override
  public void beforeAll(ExtensionContext context) throws IOException {
    int rounds = Integer.getInteger("rehearsals", 0);
    if (rounds == 0) return;
    Class<?> relations = context.getRequiredTestClass();
    List<Method> tests =
        Arrays.stream(relations.getDeclaredMethods()).filter(m -> m.isAnnotationPresent(Test.class)).toList();
    long[][] nanos = new long[tests.size()][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int test = 0; test < tests.size(); test++) {
        Object instance = ReflectionSupport.newInstance(relations);
        long start = System.nanoTime();
        ReflectionSupport.invokeMethod(tests.get(test), instance);
        nanos[test][round] = System.nanoTime() - start;
      }
    }
    List<String> table = new ArrayList<>(List.of("relation,ms"));
    for (int test = 0; test < tests.size(); test++) {
      Arrays.sort(nanos[test]);
      table.add(relations.getName() + "." + tests.get(test).getName() + "," + nanos[test][rounds / 2] / 1e6);
    }
    Files.write(Path.of("target/relation-times.csv"), table);
  }
}
