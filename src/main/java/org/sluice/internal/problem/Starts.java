package org.sluice.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.closure.DistributionFamilies;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.equations.Reading;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Variable;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Steady;

/** The distributions from which the random methods begin. */
public final class Starts {
  private Starts() {}

  /** The initial lengths. One between two whole numbers is each of them, with that mean. */
  public static LengthDistribution[] initial(Model model) {
    return model.queues().stream()
        .map(
            queue -> {
              double above = queue.initial() % 1;
              return LengthDistribution.of(
                  (int) queue.initial(),
                  above == 0 ? new double[] {1} : new double[] {1 - above, above});
            })
        .toArray(LengthDistribution[]::new);
  }

  /**
   * Independent distributions at or near the steady state if they are sure to be reachable, else
   * the initial ones.
   */
  public static LengthDistribution[] near(Steady steady) {
    if (!steady.open()) {
      return initial(steady.model());
    }
    DistributionFamilies families = new DistributionFamilies(steady.model(), Reading.RANDOM);
    LengthDistribution[] distributions = initial(steady.model());
    Arrays.setAll(
        distributions,
        i ->
            steady.frozen().counts(i)
                ? distributions[i]
                : families.wholeDistribution(i, steady.fluid().means()[i]));
    return distributions;
  }

  /** Whether the distributions of {@link #near} are the steady state itself. */
  public static boolean settled(Steady steady) {
    return steady.open()
        && steady.basis() instanceof Basis.Proved
        && steady.model().queues().stream().allMatch(queue -> queue.serviceTime() == null);
  }

  /** The variables' first values: the initial ones, or the steady ones in a run that starts so. */
  public static double[] variables(Problem problem) {
    Problem.Start start = problem.start();
    List<Steady.Outcome> rests = start == null ? List.of() : start.steady().outcomes();
    List<Variable> variables = problem.model().variables();
    return IntStream.range(0, variables.size())
        .mapToDouble(
            v -> {
              double resting = rests.isEmpty() ? Double.NaN : rests.get(0).loops().variables()[v];
              return Double.isNaN(resting) ? variables.get(v).initial().value() : resting;
            })
        .toArray();
  }
}
