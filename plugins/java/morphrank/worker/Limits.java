package morphrank.worker;

import morphrank.common.Request;

/** What one execution may use up. */
final class Limits {
  static final long NONE = Long.MAX_VALUE / 16;

  final long subjectSteps;
  final long otherSteps;
  final long bytes;
  final long ms;

  Limits(long subjectSteps, long otherSteps, long bytes, long ms) {
    this.subjectSteps = subjectSteps;
    this.otherSteps = otherSteps;
    this.bytes = bytes;
    this.ms = ms;
  }

  static Limits of(Request request) {
    return new Limits(
        limit(request, "subjectSteps"), limit(request, "otherSteps"), limit(request, "bytes"), limit(request, "ms"));
  }

  private static long limit(Request request, String name) {
    return request.has(name) ? request.number(name) : NONE;
  }
}
