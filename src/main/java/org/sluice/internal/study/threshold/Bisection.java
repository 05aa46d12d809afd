package org.sluice.internal.study.threshold;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.util.Parallel;

/**
 * Scans a range for the places where a condition flips, and closes in on each.
 *
 * @param request how each run is made
 * @param outer the threads and the progress of the search as a whole
 */
record Bisection(
    ParametricModel parametric,
    ThresholdSearch.Span span,
    Criterion criterion,
    Request request,
    Settings outer) {
  /**
   * A flip is placed to these fractions of the range: by the fluid, another ODE, and simulation.
   */
  private static final double FINE = 1e-7;

  private static final double COSTLY = 1e-5;
  private static final double NOISY = 1e-3;

  /** Near its limit a recovery takes ever longer, so that is placed only to this fraction. */
  private static final double SLOW = 5e-4;

  /** Below this many seconds of work, a run is cheap. */
  private static final double CHEAP = 0.02;

  record Found(double[] points, boolean atStart, List<Double> flips) {}

  Analysis at(double value) {
    return Analysis.of(parametric.compile(span.parameter(), value), request);
  }

  /** The same search where its work is counted. */
  Bisection onThisThread() {
    return new Bisection(parametric, span, criterion, request, outer.lean(outer.details()));
  }

  Bisection with(Request other) {
    return new Bisection(parametric, span, criterion, other, outer);
  }

  Bisection reseeded(int by) {
    return with(request.with(request.settings().withSeed(request.settings().seed() + by)));
  }

  Found search(double[] points) {
    List<Boolean> seen = new ArrayList<>();
    Parallel.inOrder(
        outer.threads(),
        points.length,
        k -> criterion.holds(at(points[(int) k])),
        result -> {
          seen.add(result);
          outer.progress().accept(0.5 * seen.size() / points.length);
        });
    List<Double> flips =
        IntStream.range(1, points.length)
            .filter(k -> !seen.get(k).equals(seen.get(k - 1)))
            .mapToObj(k -> bisect(points[k - 1], points[k], seen.get(k - 1)))
            .toList();
    return new Found(points, seen.get(0), flips);
  }

  /** Places the first flip afresh, within one interval on either side of it. */
  double again(Found found) {
    double reach = span.width() / (found.points.length - 1);
    double flip = found.flips.get(0);
    double low = Math.max(span.low(), span.whole() ? Math.floor(flip - reach) : flip - reach);
    double high = Math.min(span.high(), span.whole() ? Math.ceil(flip + reach) : flip + reach);
    return bisect(low, high, found.atStart);
  }

  /** The value nearest the flip at which the condition holds. */
  private double bisect(double low, double high, boolean holdsAtLow) {
    double yes = holdsAtLow ? low : high;
    double no = holdsAtLow ? high : low;
    double resolution = span.whole() ? 1 : 0;
    while (Math.abs(yes - no) > Math.max(resolution, 4 * Math.ulp(yes))) {
      double middle = span.whole() ? Math.floor((yes + no) / 2) : (yes + no) / 2;
      Analysis run = at(middle);
      if (criterion.holds(run)) {
        yes = middle;
      } else {
        no = middle;
      }
      resolution = span.whole() ? 1 : resolution(run) * span.width();
    }
    return yes;
  }

  private double resolution(Analysis run) {
    if (run.best().method() == MethodId.SIMULATION) {
      return NOISY;
    }
    if (criterion.aboutRecovery()) {
      return SLOW;
    }
    return run.chosen() && run.best().work() > CHEAP ? COSTLY : FINE;
  }
}
