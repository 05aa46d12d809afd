package org.sluice.internal.methods.holding;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LineDistribution;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.equations.Hop;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.DeadlockCycles;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/**
 * A limited number of places in some queues, and the customers who wait for one: blocked upstream,
 * or at a group's entrance. Each {@link BlockedTransfer} into the places is one class of an {@link
 * AdmissionOde}.
 */
final class AdmissionPart implements Part {
  /**
   * Round a cycle of full queues each departure would set off the next for ever, so a little of it
   * is left to the restoring term.
   */
  private static final double DAMPING_IN_A_CYCLE = 0.9;

  private final BlockingContext context;
  private final int[] inside;
  private final int places;
  private final List<BlockedTransfer> transfers;
  private final List<List<Hop.Rated>> inflows;
  private final int[] gates;
  private final AdmissionOde line;
  private final double damping;

  /** The flows that never wait for a place, and the gates that admit or reject them. */
  private final List<Hop.Rated> bypassing;

  private final int[] roomGates;
  private final boolean blocks;
  private @Nullable LineDistribution distribution;
  private double shapedAt;

  AdmissionPart(
      BlockingContext context,
      int[] inside,
      int places,
      List<BlockedTransfer> transfers,
      boolean inCycle) {
    this.context = context;
    this.inside = inside;
    this.places = places;
    this.transfers = transfers;
    blocks = transfers.get(0).kind() == BlockedTransfer.Kind.BLOCKED;
    damping = inCycle ? DAMPING_IN_A_CYCLE : 1;
    inflows = transfers.stream().map(context::hopsInto).toList();
    gates = transfers.stream().mapToInt(context::gate).toArray();
    line = new AdmissionOde(context, new int[transfers.size()]);
    IntStream.range(0, transfers.size())
        .forEach(k -> context.place(transfers.get(k), line.first + k));
    IntPredicate within = queue -> IntStream.of(inside).anyMatch(other -> other == queue);
    bypassing =
        context.hops(
            hop ->
                blocks
                    && within.test(hop.to())
                    && !within.test(hop.from())
                    && hop.into() == null
                    && (hop.by() == null || !transfers.contains(hop.by())));
    roomGates =
        IntStream.of(inside)
            .filter(i -> blocks && context.model.queue(i).blocks())
            .flatMap(i -> IntStream.of(context.table.gatesOf(i)))
            .filter(gate -> kind(gate) == Gate.Kind.ROOM || kind(gate) == Gate.Kind.FULL)
            .toArray();
  }

  private Gate.Kind kind(int gate) {
    return ((Gate) requireNonNull(context.table.input(gate))).kind();
  }

  /** How many wait in each blocked transfer, added to the queue that they are in. */
  void addBlocked(double[] state, double[] blocked) {
    for (int k = 0; blocks && k < gates.length; k++) {
      blocked[transfers.get(k).from()] += line.waiting(k, state);
    }
  }

  @Override
  public void begin(double[] state) {
    for (int k = 0; k < gates.length; k++) {
      state[line.first + k] = blocks ? 0 : state[transfers.get(k).from()] / gates.length;
    }
    line.begin(state);
  }

  @Override
  public void read(double[] state) {
    if (distribution != null && shapedAt == context.within) {
      return;
    }
    shapedAt = context.within;
    double sources = 0;
    Set<Object> counted = new HashSet<>();
    for (BlockedTransfer transfer : transfers) {
      Group pool = context.stations.poolOf(transfer.from());
      if (counted.add(pool == null ? transfer.from() : pool.name())) {
        sources +=
            blocks && !context.model.queue(transfer.from()).fork()
                ? context.stations.places(transfer.from(), context.within)
                : Queue.UNLIMITED;
      }
    }
    distribution =
        BlockingContext.shaped(
            distribution,
            LineDistribution.ofPlaces(
                context.stations,
                inside,
                places,
                (int) Math.max(1, Math.min(Queue.UNLIMITED, sources)),
                context.within));
  }

  @Override
  public double relax(double[] state) {
    double out = 0;
    for (int k = 0; k < gates.length; k++) {
      line.coming[k] = context.rate(inflows.get(k));
      line.gone[k] =
          blocks ? removedBySignals(transfers.get(k).from(), line.waiting(k, state), state) : 0;
    }
    double arriving = Math.max(0, Doubles.sum(line.coming)) + Doubles.TINY;
    double holders = BlockingContext.total(inside, state);
    LineDistribution fitted =
        requireNonNull(distribution)
            .fit(
                holders + line.waiting(state),
                arriving / (arriving + Math.max(0, context.rate(bypassing))));
    double moved = 0;
    for (int gate : roomGates) {
      moved +=
          context.set(gate, kind(gate) == Gate.Kind.FULL ? fitted.full() : 1 - fitted.full(), 1);
    }
    for (int gate : gates) {
      out += context.value(gate);
    }
    for (int queue : inside) {
      out -= context.drift.of(queue);
    }
    double service = context.fastestService(inside);
    line.admit(state, fitted, holders, damping * out, service);
    for (int k = 0; k < gates.length; k++) {
      moved +=
          context.set(
              gates[k], line.admitted[k], Math.abs(out) + arriving + service * Math.abs(holders));
    }
    return moved;
  }

  /**
   * Signals reach those who are blocked only when nobody else is there, which is taken to go by
   * their fraction.
   */
  private double removedBySignals(int queue, double blocked, double[] state) {
    if (!DeadlockCycles.struck(context.table.process().features(), queue) || !(state[queue] > 0)) {
      return 0;
    }
    return Math.max(0, context.flows(queue)[Flow.REMOVAL.index()])
        * BlockingContext.withinOne(blocked / state[queue]);
  }

  @Override
  public void write(double[] state, double[] out) {
    line.write(state, out);
    if (!blocks) {
      context.probability[transfers.get(0).from()] = requireNonNull(distribution).full();
      context.turnover[transfers.get(0).from()] = line.turnover();
    }
  }
}
