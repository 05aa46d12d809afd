package org.sluice.internal.closure;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.Stations;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * The joint distribution of one group. Its weight is each member's own times a function of the
 * total, so sums over its states are convolutions: forwards over the members before one, backwards
 * over those after.
 */
final class ConvolvedDistribution implements JointDistribution {
  private static final int LARGEST_LINEAR_TOTAL = 1_000_000;

  private static final double WIDEST = 1e250;

  private static final int LARGEST_TOTAL = 2500;

  private final int size;

  /** Whether every total up to the top has the same weight. */
  private final boolean flat;

  private final int top;
  private final double[][] logOwn;
  private final double[][] ownServing;
  private final int[] ownCapacity;
  private final double[] ofTotal;
  private final double[] paced;
  private final double[] atCapacity;
  private final double[][] own;

  /** For each member, the weight of each total among the members before it. */
  private final double[][] before;

  private double[][] after = new double[0][];
  private double[][] afterPaced = new double[0][];
  private double[][] afterFull = new double[0][];
  private double sum;

  ConvolvedDistribution(
      Stations stations,
      Group group,
      int[] members,
      BirthDeath[] families,
      int[] limits,
      double within) {
    size = members.length;
    top = Math.min(group.capacity(), IntStream.of(limits).sum());
    flat = !group.paces();
    if (top > (flat && size <= 2 ? LARGEST_LINEAR_TOTAL : LARGEST_TOTAL)) {
      throw JointDistribution.tooLarge(group);
    }
    double[] logs = new double[top + 1];
    for (int m = 1; m <= top; m++) {
      logs[m] = logs[m - 1] - Math.log(Math.max(MIN_PACE, group.factor(m, within)));
    }
    // Moving a power of the total into the members' weights keeps both within floating point.
    double tilt = logs[top] / Math.max(1, top);
    ofTotal =
        IntStream.rangeClosed(0, top).mapToDouble(m -> Math.exp(logs[m] - tilt * m)).toArray();
    if (DoubleStream.of(ofTotal).anyMatch(weight -> !(weight > 1 / WIDEST && weight < WIDEST))) {
      throw JointDistribution.tooLarge(group);
    }
    paced =
        IntStream.rangeClosed(0, top)
            .mapToDouble(m -> m == 0 ? 0 : ofTotal[m] * group.factor(m, within))
            .toArray();
    atCapacity =
        IntStream.rangeClosed(0, top)
            .mapToDouble(m -> m == group.capacity() ? ofTotal[m] : 0)
            .toArray();
    logOwn = new double[size][];
    ownServing = new double[size][];
    ownCapacity = new int[size];
    for (int j = 0; j < size; j++) {
      Queue queue = stations.model().queue(members[j]);
      int places = stations.places(members[j], within);
      ownCapacity[j] = queue.capacity();
      ownServing[j] =
          IntStream.rangeClosed(0, limits[j]).mapToDouble(n -> queue.serving(n, places)).toArray();
      logOwn[j] = new double[limits[j] + 1];
      for (int n = 1; n <= limits[j]; n++) {
        logOwn[j][n] =
            logOwn[j][n - 1] + tilt - Math.log(families[j].leaving(n) * (group.staffed() ? n : 1));
      }
    }
    own = new double[size][];
    before = new double[size][];
  }

  @Override
  public double weigh(double[] logZ) {
    double scale = 0;
    for (int j = 0; j < size; j++) {
      double[] weights = logOwn[j].clone();
      double greatest = 0;
      for (int n = 0; n < weights.length; n++) {
        weights[n] += n * logZ[j];
        greatest = Math.max(greatest, weights[n]);
      }
      for (int n = 0; n < weights.length; n++) {
        weights[n] = Math.exp(weights[n] - greatest);
      }
      scale += greatest;
      own[j] = weights;
      before[j] = j == 0 ? new double[] {1} : forwards(before[j - 1], own[j - 1]);
    }
    after = backwards(ofTotal);
    afterPaced = new double[0][];
    afterFull = afterPaced;
    Work.spend(100.0 * top * size);
    sum = back(own[0], after[0], 1)[0];
    return scale + Math.log(sum);
  }

  private double[] forwards(double[] totals, double[] weights) {
    Work.spend((double) totals.length * weights.length);
    double[] next = new double[Math.min(top + 1, totals.length + weights.length - 1)];
    for (int m = 0; m < totals.length; m++) {
      for (int n = 0, end = Math.min(weights.length, next.length - m); n < end; n++) {
        next[m + n] += totals[m] * weights[n];
      }
    }
    return next;
  }

  /** For each member, what the members after it add to each total that includes it. */
  private double[][] backwards(double[] last) {
    double[][] messages = new double[size][];
    for (int j = size - 1; j >= 0; j--) {
      messages[j] = j == size - 1 ? last : back(own[j + 1], messages[j + 1], top + 1);
    }
    return messages;
  }

  /** The first {@code count} sums {@code weights[n] * later[m + n]} over n. */
  private double[] back(double[] weights, double[] later, int count) {
    double[] earlier = new double[later.length];
    if (later == atCapacity) {
      for (int n = 0; n < weights.length; n++) {
        earlier[top - n] = weights[n] * later[top];
      }
    } else if (later == ofTotal && flat) {
      double sum = 0;
      for (int n = 0; n <= top; n++) {
        sum += n < weights.length ? weights[n] : 0;
        earlier[top - n] = sum;
      }
    } else {
      Work.spend((double) count * weights.length);
      for (int m = 0; m < count; m++) {
        for (int n = 0, end = Math.min(weights.length, later.length - m); n < end; n++) {
          earlier[m] += weights[n] * later[m + n];
        }
      }
    }
    return earlier;
  }

  private double[] marginal(int member, double[][] messages) {
    double[] rest = back(before[member], messages[member], own[member].length);
    double[] distribution = new double[own[member].length];
    Arrays.setAll(distribution, n -> own[member][n] * rest[n] / sum);
    return distribution;
  }

  @Override
  public double[] marginal(int member) {
    return marginal(member, after);
  }

  @Override
  public double[][] covariance(double[] means) {
    double[][] centred = new double[size][];
    double[][] later = new double[size][];
    for (int j : IntStream.range(0, size).toArray()) {
      centred[j] =
          IntStream.range(0, own[j].length).mapToDouble(n -> own[j][n] * (n - means[j])).toArray();
      later[j] = j == 0 ? centred[j] : back(centred[j], after[j], top + 1);
    }
    double[][] covariance = new double[size][size];
    for (int a = 0; a < size; a++) {
      double[] distribution = marginal(a);
      for (int n = 0; n < distribution.length; n++) {
        covariance[a][a] += distribution[n] * (n - means[a]) * (n - means[a]);
      }
      double[] carried = before[a];
      for (int b = a + 1; b < size; b++) {
        carried = forwards(carried, b == a + 1 ? centred[a] : own[b - 1]);
        covariance[a][b] = Doubles.dot(carried, later[b]) / sum;
        covariance[b][a] = covariance[a][b];
      }
    }
    return covariance;
  }

  @Override
  public double serving(int member) {
    if (afterPaced.length == 0) {
      afterPaced = flat ? after : backwards(paced);
    }
    return Doubles.dot(marginal(member, afterPaced), ownServing[member]);
  }

  @Override
  public double full(int member, List<Integer> capacities) {
    boolean byOwn = capacities.contains(Gate.OWN) && ownCapacity[member] < own[member].length;
    double full = byOwn ? marginal(member)[ownCapacity[member]] : 0;
    if (capacities.stream().anyMatch(g -> g != Gate.OWN)) {
      afterFull = afterFull.length == 0 ? backwards(atCapacity) : afterFull;
      full +=
          Arrays.stream(marginal(member, afterFull))
              .limit(byOwn ? ownCapacity[member] : Long.MAX_VALUE)
              .sum();
    }
    return full;
  }
}
