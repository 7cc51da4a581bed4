package morphrank.worker;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Numbers the lines and methods that carry probes. */
final class Places {
  static final int MOST = 1 << 20;
  /** Stands for every line of a class that has no room for a probe on each. */
  static final int ANY_LINE = -1;

  /** Each is a class name, and a line or a method's name and descriptor. */
  private final List<List<Object>> places = new ArrayList<>();

  private final Map<List<Object>, Integer> numbers = new HashMap<>();

  synchronized int numberOf(String className, Object lineOrMethod) {
    return numbers.computeIfAbsent(List.of(className, lineOrMethod), place -> {
      if (places.size() == MOST) throw new IllegalStateException("the subject has too many lines");
      places.add(place);
      return places.size() - 1;
    });
  }

  synchronized int size() {
    return places.size();
  }

  /** The lines and methods that were hit, by class. */
  synchronized Map<String, List<Object>> describe(boolean[] hits) {
    Map<String, List<Object>> byClass = new TreeMap<>();
    for (int i = 0; i < places.size(); i++) {
      if (!hits[i]) continue;
      byClass.computeIfAbsent((String) places.get(i).get(0), name -> new ArrayList<>()).add(places.get(i).get(1));
    }
    return byClass;
  }
}
