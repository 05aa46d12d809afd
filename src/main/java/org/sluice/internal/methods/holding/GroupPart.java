package org.sluice.internal.methods.holding;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LineDistribution;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.model.Group;

/** A group whose members share servers. A subclass decides how many each member has. */
abstract class GroupPart implements Part {
  final BlockingContext context;
  final Group group;
  final int[] members;
  private final int[] servingGates;
  private final int[] waitingGates;

  GroupPart(BlockingContext context, Group group) {
    this.context = context;
    this.group = group;
    members = group.members();
    servingGates = IntStream.of(members).map(i -> context.gate(Gate.Kind.SERVING, i)).toArray();
    waitingGates = IntStream.of(members).map(i -> context.gate(Gate.Kind.WAITING, i)).toArray();
  }

  /** The distribution of the line under the present servers; {@code last} if that still fits. */
  final LineDistribution ofServers(@Nullable LineDistribution last) {
    return BlockingContext.shaped(
        last, LineDistribution.ofServers(context.model, group, context.time, context.within));
  }

  /**
   * Sets the k-th member's service rate from its number in service. Speeds are read at the means.
   */
  final void serve(int k, double serving, double[] state) {
    double pace = context.model.queue(members[k]).speed().at(Math.max(1, state[members[k]]));
    for (int g : context.stations.groupsOf(members[k])) {
      Group other = context.model.groups().get(g);
      pace *= other.speed().at(Math.max(1, BlockingContext.total(other.members(), state)));
    }
    context.drift.setGate(servingGates[k], serving * pace);
  }

  /** Divides the k-th member's customers into those who wait and those in service. */
  final void divide(int k, double waiting, double serving, double waitProbability, double[] state) {
    context.occupied[members[k]] = serving;
    context.probability[members[k]] = waitProbability;
    serve(k, serving, state);
    context.drift.setGate(waitingGates[k], waiting);
  }
}
