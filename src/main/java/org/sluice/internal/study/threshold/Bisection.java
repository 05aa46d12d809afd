package org.sluice.internal.study.threshold;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.study.Criterion;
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

  private static final int MAX_LONGER = 2;
  private static final double LONGER = 4;

  /**
   * {@code undecided} are the points at which even a longer run lacked a value. They flip nothing.
   */
  record Found(double[] points, boolean atStart, List<Double> flips, int undecided) {}

  /**
   * A run that is too short to decide the condition is made again, for longer. Else a missing value
   * would pass for a flip.
   */
  Analysis at(double value) {
    Compiled compiled = parametric.compile(span.parameter(), value);
    Analysis run = Analysis.of(compiled, request);
    for (int tries = 0;
        tries < MAX_LONGER && criterion.aboutTheLongRunOnly() && criterion.undecided(run);
        tries++) {
      run = Analysis.of(compiled, request.with(LONGER * run.problem().until(), request.settings()));
    }
    return run;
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

  Found search(double[] all) {
    List<Optional<Boolean>> found = new ArrayList<>();
    Parallel.inOrder(
        outer.threads(),
        all.length,
        k ->
            Optional.of(at(all[(int) k]))
                .filter(run -> !criterion.undecided(run))
                .map(criterion::holds),
        result -> {
          found.add(result);
          outer.progress().accept(0.5 * found.size() / all.length);
        });
    double[] points =
        IntStream.range(0, all.length)
            .filter(k -> found.get(k).isPresent())
            .mapToDouble(k -> all[k])
            .toArray();
    List<Boolean> seen = found.stream().flatMap(Optional::stream).toList();
    List<Double> flips =
        IntStream.range(1, points.length)
            .filter(k -> !seen.get(k).equals(seen.get(k - 1)))
            .mapToObj(k -> bisect(points[k - 1], points[k], seen.get(k - 1)))
            .toList();
    return new Found(all, !seen.isEmpty() && seen.get(0), flips, all.length - points.length);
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
