package org.sluice.internal.methods.holding;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LineDistribution;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.model.Group;
import org.sluice.internal.util.Doubles;

/**
 * A group whose servers follow from its lengths alone. Under pre-emption the first k members hold
 * {@code B(N_k)}, where {@code N_k} is their total and B a {@link LineDistribution}'s holders;
 * members of one rank share by their lengths. With weights, {@code B(N)} is shared by them.
 */
final class SharePart implements Part {
  private final BlockingContext floor;
  private final Group group;
  private final int[] members;
  private final int[] serving;
  private final int[] waiting;
  private final @Nullable LineDistribution[] distributions;

  SharePart(BlockingContext floor, Group group) {
    this.floor = floor;
    this.group = group;
    members = group.members();
    distributions = new LineDistribution[members.length];
    serving = IntStream.of(members).map(i -> floor.gate(Gate.Kind.SERVING, i)).toArray();
    waiting = IntStream.of(members).map(i -> floor.gate(Gate.Kind.WAITING, i)).toArray();
  }

  @Override
  public void read(double[] state) {
    LineDistribution.Shape shape =
        LineDistribution.ofServers(floor.model, group, floor.time, floor.within);
    if (group.weighted()) {
      distributions[0] = BlockingContext.shaped(distributions[0], shape);
      double[] present = IntStream.of(members).mapToDouble(i -> Math.max(0, state[i])).toArray();
      double[] shares =
          group.shares(present, distributions[0].fit(Doubles.sum(present), 1).holders());
      for (int k = 0; k < members.length; k++) {
        floor.serve(members[k], serving[k], state[members[k]] * shares[k], state);
      }
      return;
    }
    double total = 0;
    double held = 0;
    Group.Servers staff = Objects.requireNonNull(group.servers());
    for (int from = 0; from < members.length; from = staff.endOfRank(from)) {
      int[] rank = Arrays.copyOfRange(members, from, staff.endOfRank(from));
      double own = BlockingContext.total(rank, state);
      total += own;
      LineDistribution distribution =
          BlockingContext.shaped(distributions[from], shape).fit(total, 1);
      distributions[from] = distribution;
      for (int k = from; k < from + rank.length; k++) {
        double occupied =
            (distribution.holders() - held)
                * (rank.length == 1 ? 1 : state[members[k]] / (Math.abs(own) + Doubles.TINY));
        floor.occupied[members[k]] = occupied;
        floor.probability[members[k]] = distribution.full();
        floor.serve(members[k], serving[k], occupied, state);
        floor.drift.setGate(waiting[k], state[members[k]] - occupied);
      }
      held = distribution.holders();
    }
  }

  @Override
  public void write(double[] state, double[] out) {
    double turnover = 0;
    for (int member : members) {
      turnover += Doubles.sum(floor.flows(member));
      floor.turnover[member] = turnover;
    }
  }
}
