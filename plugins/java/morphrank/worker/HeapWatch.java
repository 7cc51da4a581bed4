package morphrank.worker;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.List;
import java.util.stream.Collectors;

/** Tells early that a loop is filling the heap. The JVM would first collect in vain for many seconds, and then be spent. */
final class HeapWatch {
  /** The pools of long-lived objects. */
  private static final List<MemoryPoolMXBean> POOLS = ManagementFactory.getMemoryPoolMXBeans().stream()
      .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
      .collect(Collectors.toList());
  /** One large array is no loop. */
  private static final int FEWEST_RISES = 3;

  private final long start = used();
  private long last = start;
  private int rises;
  /** The most that was seen, garbage included. */
  long peakGrowth;

  private static long used() {
    long bytes = 0;
    for (MemoryPoolMXBean pool : POOLS) bytes += pool.getUsage().getUsed();
    return bytes;
  }

  /** Whether what is kept alive has risen, step by step, by more than this. To be asked at intervals. */
  boolean hasOutgrown(long bytes) {
    long now = used();
    if (now > last) rises++;
    last = now;
    peakGrowth = Math.max(peakGrowth, now - start);
    if (rises < FEWEST_RISES || now - start <= bytes) return false;
    System.gc();
    last = used();
    if (last - start > bytes && collects()) return true;
    rises = 0;
    return false;
  }

  private static boolean collects() {
    return !ManagementFactory.getRuntimeMXBean().getInputArguments().contains("-XX:+DisableExplicitGC");
  }
}
