package org.sluice.internal.methods.holding;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LineDistribution;
import org.sluice.internal.model.Group;
import org.sluice.internal.util.Doubles;

/**
 * A group whose servers follow from its lengths alone. Under pre-emption the first k members hold
 * {@code B(N_k)}, where {@code N_k} is their total and B a {@link LineDistribution}'s holders;
 * members of one rank share by their lengths. With weights, {@code B(N)} is shared by them.
 */
final class SharePart extends GroupPart {
  /** By the first member of each rank. */
  private final @Nullable LineDistribution[] distributions;

  SharePart(BlockingContext context, Group group) {
    super(context, group);
    distributions = new LineDistribution[members.length];
  }

  private LineDistribution fit(int first, double total) {
    LineDistribution distribution = ofServers(distributions[first]);
    distributions[first] = distribution;
    return distribution.fit(total, 1);
  }

  @Override
  public void read(double[] state) {
    if (group.weighted()) {
      double[] present = IntStream.of(members).mapToDouble(i -> Math.max(0, state[i])).toArray();
      double[] each = group.shares(present, fit(0, Doubles.sum(present)).holders());
      for (int k = 0; k < members.length; k++) {
        serve(k, state[members[k]] * each[k], state);
      }
      return;
    }
    double total = 0;
    double takenByHigher = 0;
    Group.Servers staff = Objects.requireNonNull(group.servers());
    for (int from = 0; from < members.length; from = staff.endOfRank(from)) {
      int[] rank = Arrays.copyOfRange(members, from, staff.endOfRank(from));
      double own = BlockingContext.total(rank, state);
      total += own;
      LineDistribution distribution = fit(from, total);
      for (int k = from; k < from + rank.length; k++) {
        double fraction = rank.length == 1 ? 1 : state[members[k]] / (Math.abs(own) + Doubles.TINY);
        double serving = (distribution.holders() - takenByHigher) * fraction;
        divide(k, state[members[k]] - serving, serving, distribution.full(), state);
      }
      takenByHigher = distribution.holders();
    }
  }

  @Override
  public void write(double[] state, double[] out) {
    double turnover = 0;
    for (int member : members) {
      turnover += Doubles.sum(context.flows(member));
      context.turnover[member] = turnover;
    }
  }
}
