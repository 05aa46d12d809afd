package org.sluice.internal.study.dynamics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.model.Model;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.steady.LoyalFormulas;

/**
 * The equilibria and the cycles along one parameter.
 *
 * @param branches of equilibria
 * @param cycles branches of cycles, each in rising order of the parameter
 * @param outcomes what long runs found at each value; empty where the equilibria were solved for
 * @param points in order of the parameter
 * @param complete whether every branch was followed to its end
 */
public record Diagram(
    Model model,
    MethodId method,
    String parameter,
    double low,
    double high,
    int[] shown,
    List<List<At<FixedPoint>>> branches,
    List<List<At<Cycle>>> cycles,
    List<List<At<Attractor>>> outcomes,
    List<Point> points,
    List<Formula> formulas,
    boolean complete) {

  /** What a branch has at one value of the parameter. */
  public record At<T>(double value, T found) {}

  /** A published closed form for the cycle of one queue. */
  public record Formula(int queue, List<At<LoyalFormulas.ClosedForm>> values) {}

  public enum Kind {
    /** Two equilibria meet and vanish. */
    FOLD,
    /** A pair of eigenvalues crosses the imaginary axis. */
    HOPF,
    /** A multiplier of the samples passes -1. */
    FLIP,
    /** A queue's equilibrium goes to infinity. */
    SATURATION,
    /** A real eigenvalue crosses 0, and the branch goes on. */
    EXCHANGE,
    /** Two cycles meet and vanish. */
    CYCLE_FOLD,
    /** A cycle changes its stability, and its branch goes on. */
    CYCLE_CHANGE,
    /** Long runs find other outcomes on either side. */
    CHANGE;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * A place where the dynamics change.
   *
   * @param margin how far off the value may be, if runs placed it; else 0
   * @param period of the oscillation that begins or changes there; else NaN
   * @param endless the nodes that grow without bound at a saturation
   */
  public record Point(
      Kind kind,
      double value,
      double margin,
      double[] state,
      double period,
      List<Integer> endless) {}

  /** Whether long runs made it, so that it lacks whatever is unstable. */
  public boolean byRuns() {
    return !outcomes.isEmpty();
  }

  /** What each branch has near a value, for those that pass it. */
  public static <T> List<T> crossing(List<List<At<T>>> branches, double value) {
    List<T> found = new ArrayList<>();
    for (List<At<T>> branch : branches) {
      for (int k = 1; k < branch.size(); k++) {
        At<T> before = branch.get(k - 1);
        At<T> after = branch.get(k);
        if ((before.value <= value) != (after.value <= value)
            || (k == branch.size() - 1 && after.value == value && before.value < value)) {
          found.add(
              (Math.abs(before.value - value) < Math.abs(after.value - value) ? before : after)
                  .found);
        }
      }
    }
    return found;
  }

  /** The stretches of the range, by their two ends, in which the long runs did not settle. */
  public List<double[]> undecided() {
    double[] known =
        DoubleStream.concat(
                DoubleStream.of(low, high),
                outcomes.stream().flatMap(List::stream).mapToDouble(At::value))
            .sorted()
            .toArray();
    return IntStream.range(1, byRuns() ? known.length : 0)
        .filter(
            k -> known[k] - known[k - 1] > OutcomeScan.GAP * (high - low) / OutcomeScan.INTERVALS)
        .mapToObj(k -> new double[] {known[k - 1], known[k]})
        .toList();
  }

  /** The outcomes at the value nearest this one at which runs were made. */
  public List<Attractor> outcomesNear(double value) {
    List<At<Attractor>> all = outcomes.stream().flatMap(List::stream).toList();
    double nearest =
        all.stream()
            .map(At::value)
            .min(Comparator.comparingDouble(own -> Math.abs(own - value)))
            .orElse(value);
    return all.stream().filter(own -> own.value == nearest).map(At::found).toList();
  }
}
