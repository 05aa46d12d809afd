package org.sluice.internal.closure;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.Convergence;
import org.sluice.internal.numerics.Newton;
import org.sluice.internal.numerics.linear.Dense;
import org.sluice.internal.util.Doubles;

/**
 * Queues tied by groups in any way but a plain shared station. Newton's method finds the log z that
 * gives their joint distribution the right means, where the convex function {@code log Z - x . log
 * z} is least.
 */
final class JointClosure extends LocalClosure {

  /** The probability that may stand at the limit of a length. */
  private static final double NEGLIGIBLE = 1e-14;

  /** A mean is kept this share below a capacity, where its log z is finite. */
  private static final double INSIDE = 1e-8;

  private static final double MATCHED = 1e-13;

  /** Close enough, once rounding has stopped the error from falling. */
  private static final double NEARLY_MATCHED = 1e-9;

  private static final double DESCENT_SLACK = 1e-11;

  /** No log z moves by more than this in one step. */
  private static final double MAX_STEP = 3;

  /** A smaller mean is solved as this one, and its service scaled down in proportion. */
  private static final double MINIMUM = 1e-12;

  private final DistributionFamilies distributionFamilies;
  private final List<Group> groups;
  private final int[] rooms;
  private final int[] limits;
  private final double[] position;
  private @Nullable JointDistribution joint;
  private double time;
  private double within;

  JointClosure(
      TermTable table,
      DistributionFamilies distributionFamilies,
      int[] members,
      List<Group> groups) {
    super(
        table,
        members,
        Stream.concat(
                groups.stream().filter(Group::staffed).map(Group::count),
                IntStream.of(members)
                    .mapToObj(table.model()::queue)
                    .filter(queue -> queue.abandon() > 0)
                    .map(Queue::service))
            .toList());
    groups.forEach(group -> DistributionFamilies.requireShape(group.speed(), group.name()));
    this.distributionFamilies = distributionFamilies;
    this.groups = groups;
    int[] empty = new int[model.size()];
    rooms = IntStream.of(members).map(i -> table.stations().room(i, empty)).toArray();
    limits = IntStream.of(rooms).map(room -> Math.min(12, room)).toArray();
    position = Doubles.filled(members.length, -1);
  }

  @Override
  void reshape(double newTime, double newWithin) {
    time = newTime;
    within = newWithin;
    joint = distribution(limits);
  }

  private JointDistribution distribution(int[] upTo) {
    BirthDeath[] families =
        IntStream.of(members)
            .mapToObj(i -> distributionFamilies.family(i, time, within))
            .toArray(BirthDeath[]::new);
    return groups.size() == 1
        ? new ConvolvedDistribution(
            table.stations(), groups.get(0), members, families, upTo, within)
        : new ListedDistribution(table.stations(), members, families, upTo, within);
  }

  @Override
  void close(double[] means, double[] values, double[] changes) {
    double[] target = feasible(means);
    widen(m -> target[m] > limits[m] / 1.5, m -> (int) Math.min(1e6, 1.5 * target[m]) + 1);
    do {
      solve(requireNonNull(joint), target);
    } while (widen(m -> distributions[m].at(limits[m]) > NEGLIGIBLE, m -> limits[m] * 5 / 4 + 4));
    JointDistribution distribution = requireNonNull(joint);
    for (int m = 0; m < members.length; m++) {
      double mean = means[members[m]];
      if (mean < MINIMUM) {
        distributions[m] = LengthDistribution.of(0, new double[] {1 - mean, mean});
      }
      writeSlots(m, values, changes);
      for (int index : gates[m]) {
        Gate gate = gate(index);
        values[index] =
            switch (gate.kind()) {
              case WAITING -> 0;
              case SERVING, STRUCK ->
                  distribution.serving(m)
                      / (gate.kind() == Gate.Kind.STRUCK ? struckAmong(m) : 1)
                      * Math.min(1, mean / MINIMUM);
              case SPARED ->
                  1 - distribution.serving(m) / struckAmong(m) * Math.min(1, mean / MINIMUM);
              case FULL -> distribution.full(m, gate.detail());
              case ROOM -> 1 - distribution.full(m, gate.detail());
              default -> throw unexpected(index);
            };
      }
    }
  }

  @Override
  double full(int member) {
    return requireNonNull(joint)
        .full(
            member,
            IntStream.concat(
                    IntStream.of(Gate.OWN),
                    IntStream.of(table.stations().groupsOf(members[member])))
                .boxed()
                .toList());
  }

  /** The means, pulled just inside what the capacities allow. */
  private double[] feasible(double[] means) {
    double[] target = new double[members.length];
    Arrays.setAll(
        target,
        m ->
            Math.max(
                MINIMUM,
                Math.min(means[members[m]], model.queue(members[m]).capacity() * (1 - INSIDE))));
    for (Group group : groups) {
      double excess =
          IntStream.of(group.members()).mapToDouble(i -> target[memberOf(i)]).sum()
              / (Math.max(group.capacity(), INSIDE / 10) * (1 - INSIDE));
      for (int i : group.members()) {
        target[memberOf(i)] /= Math.max(1, excess);
      }
    }
    return target;
  }

  /** Raises the limits that are tight, and says whether any could be. A refusal changes nothing. */
  private boolean widen(IntPredicate tight, IntUnaryOperator wider) {
    int[] raised =
        IntStream.range(0, limits.length)
            .map(m -> tight.test(m) ? Math.min(rooms[m], wider.applyAsInt(m)) : limits[m])
            .toArray();
    if (Arrays.equals(raised, limits)) {
      return false;
    }
    joint = distribution(raised);
    System.arraycopy(raised, 0, limits, 0, limits.length);
    return true;
  }

  private void solve(JointDistribution distribution, double[] target) {
    Convergence convergence = new Convergence(MATCHED, NEARLY_MATCHED, 200).stallingAfter(1, 0.5);
    Newton.solve(new MeanEquations(distribution, target), position, convergence);
    for (int m = 0; m < members.length; m++) {
      distributions[m].ratio = Math.exp(position[m]);
    }
  }

  /** The means' derivatives in log z are the covariances. */
  private final class MeanEquations implements Newton.Equations {
    final JointDistribution distribution;
    final double[] target;
    final double[] fitted = new double[members.length];
    final double[] residuals = new double[members.length];
    double objective;
    double before;

    MeanEquations(JointDistribution distribution, double[] target) {
      this.distribution = distribution;
      this.target = target;
    }

    @Override
    public double error(double[] logs) {
      objective = distribution.weigh(logs) - Doubles.dot(logs, target);
      double worst = 0;
      for (int m = 0; m < fitted.length; m++) {
        distributions[m] = LengthDistribution.of(0, distribution.marginal(m));
        fitted[m] = distributions[m].mean();
        residuals[m] = limits[m] == 0 ? 0 : target[m] - fitted[m];
        worst = Math.max(worst, Math.abs(residuals[m]) / target[m]);
      }
      return worst;
    }

    @Override
    public double[] step(double[] logs) {
      before = objective;
      double[][] covariance = distribution.covariance(fitted);
      for (int m = 0; m < fitted.length; m++) {
        covariance[m][m] = covariance[m][m] * (1 + MATCHED) + Doubles.TINY;
      }
      double[] step = Dense.solve(new Array2DRowRealMatrix(covariance, false), residuals);
      double excess = DoubleStream.of(step).map(Math::abs).max().orElseThrow() / MAX_STEP;
      Arrays.setAll(step, m -> step[m] / Math.max(1, excess));
      return step;
    }

    @Override
    public boolean improved(double fraction) {
      return Double.isFinite(objective)
          && objective <= before + DESCENT_SLACK * (1 + Math.abs(before));
    }
  }

  /** A signal succeeds as often as one of this many servers works for the member. */
  private double struckAmong(int member) {
    return Math.max(1, table.stations().servers(members[member]).at(within));
  }
}
