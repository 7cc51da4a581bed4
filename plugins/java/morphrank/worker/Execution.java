package morphrank.worker;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;

/** Runs code of a world within limits. It has a new thread, so nothing thread-local is left from before. */
final class Execution {
  interface Body {
    void run(Verdict verdict) throws Throwable;
  }

  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int POLL_MS = 50;
  /** A thread that waits for input or output counts as running, and uses no processor time. */
  private static final int CLOCK_FACTOR = 6;

  final Verdict verdict;
  long subjectSteps;
  long otherSteps;
  /** No less than the code kept alive at any time. */
  volatile long bytes;

  boolean filledHeap;
  /** Threads that the code started, or its own, are still there. */
  boolean leftThreads;
  /** One of them has not come to rest, and only the end of the JVM will stop it. */
  boolean isRunaway;

  private final World world;
  private final Limits limits;
  private final HeapWatch heap = new HeapWatch();

  Execution(World world, Limits limits) {
    this.world = world;
    this.limits = limits;
    verdict = new Verdict(world);
  }

  void run(Body body) throws InterruptedException {
    Meter meter = world.meter;
    meter.exhausted = false;
    meter.takeReached();
    Arrays.fill(meter.hits(), 0, world.files.places.size(), false);
    meter.allow(limits.subjectSteps, limits.otherSteps);
    List<Thread> before = threads();
    Thread thread = new Thread(
        () -> {
          try {
            body.run(verdict);
          } catch (Throwable thrown) {
            verdict.fail(thrown);
          }
          verdict.end();
          bytes = THREADS.getThreadAllocatedBytes(Thread.currentThread().getId());
        },
        "main");
    thread.setDaemon(false);
    thread.setContextClassLoader(world);
    thread.start();
    if (!finishes(thread) || meter.exhausted) verdict.fail("timeout", null);
    bytes = Math.max(bytes, heap.peakGrowth);
    subjectSteps = limits.subjectSteps - meter.subjectStepsLeft();
    otherSteps = limits.otherSteps - meter.otherStepsLeft();
    List<Thread> left = threads();
    left.removeAll(before);
    for (Thread stray : left) stray.join(POLL_MS / 5);
    left.removeIf(stray -> !stray.isAlive());
    leftThreads = !left.isEmpty();
    if (leftThreads) stop(left, thread);
  }

  /** Counts the time that the thread computes or waits, and not the time that other processes take from it. */
  private boolean finishes(Thread thread) throws InterruptedException {
    long started = System.nanoTime();
    long waitedMs = 0;
    for (thread.join(POLL_MS); thread.isAlive(); thread.join(POLL_MS)) {
      if (thread.getState() != Thread.State.RUNNABLE) waitedMs += POLL_MS;
      if (!filledHeap && heap.hasOutgrown(limits.bytes)) {
        filledHeap = true;
        verdict.fail("crashed", null);
        world.meter.allow(0, 0);
      }
      long usedMs = waitedMs + THREADS.getThreadCpuTime(thread.getId()) / 1_000_000;
      if (usedMs > limits.ms || (System.nanoTime() - started) / 1_000_000 > CLOCK_FACTOR * limits.ms) return false;
    }
    return true;
  }

  private void stop(List<Thread> left, Thread own) throws InterruptedException {
    world.meter.allow(0, 0);
    left.forEach(Thread::interrupt);
    for (Thread stray : left) stray.join(POLL_MS / 5);
    isRunaway = own.isAlive()
        || left.stream().anyMatch(stray -> stray.isAlive() && stray.getState() != Thread.State.WAITING);
  }

  /** Those of this worker's group, apart from the JVM's common pool. */
  private static List<Thread> threads() {
    Thread[] all = new Thread[Thread.activeCount() * 2 + 16];
    List<Thread> threads = new ArrayList<>(Arrays.asList(all).subList(0, Thread.enumerate(all)));
    threads.removeIf(thread -> thread instanceof ForkJoinWorkerThread
        && ((ForkJoinWorkerThread) thread).getPool() == ForkJoinPool.commonPool());
    return threads;
  }
}
