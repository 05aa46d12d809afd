package org.sluice.internal.closure;

import java.util.List;
import org.hipparchus.special.Gamma;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.model.Balk;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Queue;
import org.sluice.internal.util.Doubles;

/**
 * A processor-sharing group, or the lengths of a group with an `order`, whose service is worked out
 * elsewhere. Its total has a birth-death distribution, and given the total each customer belongs to
 * a member with probability {@code x_i / sum x}.
 */
final class SharedStationClosure extends LocalClosure {

  /** The probability left in a tail below which it is rounding. */
  private static final double SPENT = 1e-15;

  /** The least tail whose mean can be had as a quotient. */
  private static final double RESOLVED = 1e-12;

  private final Group group;
  private final LengthDistribution total = new LengthDistribution();
  private final double[] fractions;
  private final boolean[] fresh;
  private DistributionFamily shape = new DistributionFamily.Geometric(1, 1);
  private int servers;

  SharedStationClosure(TermTable table, int[] members, Group group) {
    super(table, members, List.of(group.count()));
    DistributionFamilies.requireShape(group.speed(), group.name());
    this.group = group;
    fractions = new double[members.length];
    fresh = new boolean[members.length];
  }

  @Override
  void reshape(double time, double within) {
    servers = (int) group.count().at(within);
    shape = new BirthDeath(1, servers, group.speed(), Balk.NEVER, 0, group.capacity(), 1);
  }

  @Override
  void close(double[] means, double[] values, double[] changes) {
    double sum = 0;
    for (int member : members) {
      sum += means[member];
    }
    sum = Math.abs(sum) < Doubles.TINY ? Doubles.TINY : sum;
    shape.fit(
        sum, Math.max(group.speed().flatFrom(), servers < Queue.UNLIMITED ? servers : 1), total);
    double serving = total.expect(n -> Math.min(n, servers) * group.speed().at(n));
    for (int m = 0; m < members.length; m++) {
      fractions[m] = means[members[m]] / sum;
      fresh[m] = false;
      writeSlots(m, values, changes);
      for (int index : gates[m]) {
        values[index] =
            switch (gate(index).kind()) {
              case SERVING -> fractions[m] * serving;
              case WAITING -> 0;
              case STRUCK -> fractions[m] * serving / Math.max(1, servers);
              case SPARED -> 1 - fractions[m] * serving / Math.max(1, servers);
              case ROOM -> 1 - full(m);
              case FULL -> full(m);
              default -> throw unexpected(index);
            };
      }
    }
  }

  @Override
  double full(int member) {
    return total.at(group.capacity());
  }

  /**
   * The total's distribution thinned by the member's fraction; a geometric tail thins to a
   * geometric one.
   */
  @Override
  LengthDistribution distribution(int member) {
    LengthDistribution distribution = distributions[member];
    if (fresh[member]) {
      return distribution;
    }
    fresh[member] = true;
    double fraction = Math.max(Doubles.TINY, Math.min(Math.nextDown(1.0), fractions[member]));
    int tailFrom = total.high() + 1;
    double excess = fraction * Math.max(0, total.tailMean - tailFrom);
    distribution.begin(0);
    double mass = 1;
    double mean = fraction * total.mean();
    double tail = 0;
    for (int k = 0; k < heads[member] && mass > SPENT; k++) {
      tail = (tail * excess + binomial(tailFrom, fraction, k)) / (1 + excess);
      double probability = total.tailMass * tail;
      for (int n = Math.max(k, total.low()); n < tailFrom; n++) {
        probability += total.at(n) * binomial(n, fraction, k);
      }
      distribution.add(probability);
      mass -= probability;
      mean -= k * probability;
    }
    distribution.tailMass = mass;
    distribution.tailMean =
        mass > RESOLVED ? Math.max(distribution.size, mean / mass) : distribution.size;
    distribution.ratio = fraction * total.ratio;
    return distribution;
  }

  private static double binomial(int n, double p, int k) {
    double ways =
        k == 0 || k >= n
            ? 0
            : Gamma.logGamma(n + 1.0) - Gamma.logGamma(k + 1.0) - Gamma.logGamma(n - k + 1.0);
    return k > n ? 0 : Math.exp(ways + k * Math.log(p) + (n - k) * Math.log1p(-p));
  }
}
