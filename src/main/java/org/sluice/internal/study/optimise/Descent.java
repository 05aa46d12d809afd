package org.sluice.internal.study.optimise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.random.HaltonSequenceGenerator;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.Response;
import org.sluice.internal.util.Doubles;

/**
 * Searches for the best values by one method. It takes {@link LinearStep}s with a limit on each
 * move, which shrinks where the moves turn back. It then tries the neighbours of whole numbers, and
 * probes along each axis where slopes say little.
 */
final class Descent {
  private static final double FIRST_PRICE = 3;
  private static final double LAST_PRICE = 3000;
  private static final int MAX_STEPS = 60;

  /**
   * The search ends when no move may pass this fraction of its range, or gains more than the next.
   */
  private static final double SHORTEST = 2e-4;

  private static final double WORTHWHILE = 1e-4;

  /** With more whole values than this, the others are not chosen again for each neighbour. */
  private static final int MAX_NEIGHBOURED = 4;

  /** Values with their outputs. */
  record Trial(Response.Point point, double objective, double violation) {
    double[] values() {
      return point.values();
    }

    boolean beats(Trial other) {
      boolean asBad =
          violation == other.violation
              || (violation > 0
                  && other.violation > 0
                  && Math.abs(violation - other.violation) < 1e-7);
      return asBad
          ? objective < other.objective - 1e-12 * Math.abs(objective)
          : violation < other.violation;
    }
  }

  final Response response;
  private final Space space;
  private final Goals goals;
  private double weight = 1;

  Descent(Space space, Goals goals, Response response) {
    this.space = space;
    this.goals = goals;
    this.response = response;
  }

  private static List<Double> key(double[] values) {
    return DoubleStream.of(values).boxed().toList();
  }

  /** Empty where the model is invalid, or the objective has no value. */
  Optional<Trial> at(double[] values) {
    return response
        .at(values)
        .map(
            point -> {
              double[] measured = goals.corrected(point.outputs());
              return new Trial(
                  point,
                  goals.function(0, values, measured),
                  goals.violation(values, measured, /* safely= */ true));
            })
        .filter(trial -> Double.isFinite(trial.objective));
  }

  /** The model's own values, the middle, the two far corners and some more, the best first. */
  List<Trial> starts(double[] own) {
    int choices = space.choices().size();
    HaltonSequenceGenerator spread = new HaltonSequenceGenerator(Math.min(40, choices));
    List<double[]> points =
        new ArrayList<>(
            List.of(
                own,
                space.inside(space::high),
                space.inside(p -> space.low(p) + space.width(p) / 2)));
    List<Trial> found = List.of();
    // Where the objective has a value only in a narrow range, more are tried.
    for (int count = 2 + 2 * Math.min(3, choices); found.isEmpty() && count < 200; count *= 4) {
      for (int k = 0; k < count; k++) {
        double[] along = spread.nextVector();
        points.add(
            space.inside(
                p -> space.low(p) + space.width(p) * along[space.owners()[p] % along.length]));
      }
      response.at(points);
      found =
          points.stream()
              .map(Descent::key)
              .distinct()
              .flatMap(key -> at(key.stream().mapToDouble(value -> value).toArray()).stream())
              .toList();
    }
    return found.stream()
        .sorted(Comparator.comparingDouble(Trial::violation).thenComparingDouble(Trial::objective))
        .toList();
  }

  /** The best near a start, with first moves of this fraction of each range. */
  Trial from(Trial start, double reach) {
    Trial best = descend(start, reach, -1);
    boolean rough =
        response.method() == MethodId.SIMULATION
            || goals.measures.stream()
                .anyMatch(own -> own.verdict() || own.name().equals("collapse"));
    best = rough || best.violation > 0 ? probe(best, reach) : best;
    int[] whole = IntStream.range(0, space.size()).filter(p -> space.whole()[p]).toArray();
    for (Trial before = null; !best.equals(before); ) {
      before = best;
      for (int p : whole) {
        for (int by : new int[] {-1, 1}) {
          Optional<Trial> next = at(moved(best.values(), p, by));
          if (whole.length <= MAX_NEIGHBOURED
              && space.size() > 1
              && next.isPresent()
              && next.get().values()[p] != best.values()[p]) {
            next = Optional.of(descend(next.get(), 0.15, p));
          }
          best = next.isPresent() && next.get().beats(best) ? next.get() : best;
        }
      }
    }
    return best;
  }

  private double[] moved(double[] values, int p, double by) {
    return space.inside(k -> values[k] + (k == p ? by : 0));
  }

  /** A compass search, for a few values. */
  private Trial probe(Trial start, double reach) {
    Trial best = start;
    for (double fraction = reach; fraction > 0.004 && space.size() <= 2 * MAX_NEIGHBOURED; ) {
      Trial before = best;
      for (int p = 0; p < space.size(); p++) {
        for (int side : new int[] {-1, 1}) {
          Optional<Trial> next = at(moved(best.values(), p, side * fraction * space.width(p)));
          best = next.isPresent() && next.get().beats(best) ? next.get() : best;
        }
      }
      fraction /= best.equals(before) ? 2 : 1;
    }
    return best;
  }

  /**
   * Raises the price of breaking a constraint until none is broken. One value may be {@code held}.
   */
  private Trial descend(Trial start, double reach, int held) {
    Trial[] best = {start};
    Trial here = start;
    for (double price = FIRST_PRICE; price <= LAST_PRICE; price *= 10) {
      weight = 1 / (Math.abs(here.objective) + 1e-3 * Math.abs(start.objective) + 1e-12);
      Trial before = here;
      here = steps(here, price > FIRST_PRICE ? reach / 3 : reach, price, held, best);
      if (here.violation < 1e-4
          && best[0].violation == 0
          && best[0].objective < here.objective + 1e-3 / weight) {
        break;
      }
      if (price > 10 * FIRST_PRICE && here.equals(before)) {
        break;
      }
    }
    return best[0];
  }

  private double merit(Trial trial, double price) {
    return weight * trial.objective + price * trial.violation;
  }

  private Trial steps(Trial start, double reach, double price, int held, Trial[] best) {
    int size = space.size();
    double[] limits = new double[size];
    Arrays.setAll(
        limits,
        p ->
            p == held
                ? 0
                : space.whole()[p] ? Math.ceil(reach * space.width(p)) : reach * space.width(p));
    double[] last = new double[size];
    Trial here = start;
    LinearStep linear = null;
    double noise = response.method() == MethodId.SIMULATION ? 30 : 1;
    for (int step = 0; step < MAX_STEPS && moves(limits, noise); step++) {
      linear = linear == null ? linear(here, held) : linear;
      LinearStep.Step planned =
          linear.best(here.point.outputs(), limits, weight, price).orElse(null);
      if (planned == null
          || (planned.gain() < noise * WORTHWHILE
              && (here.violation == 0 || planned.gain() < 1e-7))) {
        break;
      }
      Trial next = attempt(here, linear, planned, limits, price, best);
      double gained = next == null ? -1 : merit(here, price) - merit(next, price);
      for (int p = 0; p < size; p++) {
        double move = planned.move()[p];
        boolean pressed = Math.abs(move) > 0.99 * limits[p];
        double factor =
            gained <= 0
                ? 0.4
                : move * last[p] < 0 ? 0.5 : pressed && gained > 0.6 * planned.gain() ? 1.5 : 1;
        limits[p] =
            space.whole()[p]
                ? Math.max(gained > 0 ? Math.min(1, limits[p]) : 0, Math.rint(factor * limits[p]))
                : factor * limits[p];
        last[p] = gained > 0 ? move : last[p];
      }
      if (next != null && gained > 0) {
        here = next;
        linear = null;
      }
    }
    return here;
  }

  private boolean moves(double[] limits, double noise) {
    return IntStream.range(0, limits.length)
        .anyMatch(p -> limits[p] > (space.whole()[p] ? 0 : noise * SHORTEST * space.width(p)));
  }

  /** A step that fails through curvature is planned again with that error allowed for. */
  private @Nullable Trial attempt(
      Trial here,
      LinearStep linear,
      LinearStep.Step planned,
      double[] limits,
      double price,
      Trial[] best) {
    Function<LinearStep.Step, Optional<Trial>> take =
        step -> {
          Optional<Trial> found = at(space.inside(p -> here.values()[p] + step.move()[p]));
          best[0] = found.filter(own -> own.beats(best[0])).orElse(best[0]);
          return found;
        };
    Trial next = take.apply(planned).orElse(null);
    if (next == null
        || goals.constraints() == 0
        || merit(here, price) - merit(next, price) > 0.3 * planned.gain()) {
      return next;
    }
    double[] outputs = next.point.outputs().clone();
    for (int p = 0; p < limits.length; p++) {
      Doubles.addMultiple(outputs, here.values()[p] - next.values()[p], linear.slopes()[p]);
    }
    for (int m = 0; m < goals.measures.size(); m++) {
      // An extreme has moved along its curve, so its own slope says nothing of the error.
      outputs[m] =
          goals.curves.get(m) == null && Double.isFinite(outputs[m])
              ? outputs[m]
              : here.point.outputs()[m];
    }
    System.arraycopy(
        here.point.outputs(),
        goals.measures.size(),
        outputs,
        goals.measures.size(),
        outputs.length - goals.measures.size());
    return linear
        .best(outputs, limits, weight, price)
        .flatMap(take)
        .filter(again -> merit(again, price) < merit(next, price))
        .orElse(next);
  }

  private LinearStep linear(Trial here, int held) {
    double[] scales =
        IntStream.range(0, space.size())
            .mapToDouble(
                p ->
                    p == held || goals.measures.isEmpty()
                        ? 0
                        : space.whole()[p]
                            ? -1
                            : Math.min(
                                space.width(p), Math.abs(here.values()[p]) + space.width(p) / 10))
            .toArray();
    double[][] slopes =
        response.slopes(
            here.point, scales, (p, value) -> value >= space.low(p) && value <= space.high(p));
    return new LinearStep(
        space, goals, here.values(), slopes, here.point.run().problem().times().length);
  }
}
