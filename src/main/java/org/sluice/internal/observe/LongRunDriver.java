package org.sluice.internal.observe;

import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.util.Work;

/**
 * Makes ever longer runs until one of them decides a question about the long run.
 *
 * @param first the span of the first run
 * @param factor by which each span exceeds the last
 * @param seconds of {@link Work} that the runs may take together
 */
public record LongRunDriver(double first, double factor, int maxRuns, double seconds) {
  /** The last run that was completed, and whether it decided the question. */
  public record Last<T>(T result, double span, boolean decided) {}

  /** Whether to stop, given the result of the run before, if there was one, and of this run. */
  public interface Stop<T> {
    boolean test(@Nullable T before, T now, double span);
  }

  /** Nothing if even the first run takes too much work. Any other failure is passed on. */
  public <T> Optional<Last<T>> follow(DoubleFunction<T> run, Stop<T> stop) {
    double limit = Work.spent() + seconds;
    Last<T> last = null;
    for (int k = 0; k < maxRuns && (last == null || !last.decided); k++) {
      double span = last == null ? first : factor * last.span;
      Optional<T> found = Work.unlessOverrun(limit - Work.spent(), () -> run.apply(span));
      if (found.isEmpty()) {
        break;
      }
      last =
          new Last<>(
              found.get(), span, stop.test(last == null ? null : last.result, found.get(), span));
    }
    return Optional.ofNullable(last);
  }
}
