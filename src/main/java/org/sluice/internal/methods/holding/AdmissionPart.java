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
 * Places in some queues, and those who wait for one in lanes: blocked upstream, or at a group's
 * entrance.
 */
final class AdmissionPart implements Part {
  /**
   * Round a circle of full queues each departure would set off the next for ever, so a little of it
   * is left to the restoring term.
   */
  private static final double TRUST_IN_A_CIRCLE = 0.9;

  private final BlockingContext floor;
  private final int[] inside;
  private final int places;
  private final List<BlockedTransfer> transfers;
  private final List<List<Hop.Rated>> comers;
  private final int[] gates;
  private final AdmissionOde line;
  private final double trust;

  /** Those who do not wait, and the gates that let them in or turn them away. */
  private final List<Hop.Rated> passers;

  private final int[] doors;
  private final boolean blocks;
  private @Nullable LineDistribution distribution;
  private double shapedAt;

  AdmissionPart(
      BlockingContext floor,
      int[] inside,
      int places,
      List<BlockedTransfer> transfers,
      boolean inCircle) {
    this.floor = floor;
    this.inside = inside;
    this.places = places;
    this.transfers = transfers;
    blocks = transfers.get(0).kind() == BlockedTransfer.Kind.BLOCKED;
    trust = inCircle ? TRUST_IN_A_CIRCLE : 1;
    comers =
        transfers.stream().map(transfer -> floor.hops(hop -> transfer.equals(hop.into()))).toList();
    gates =
        transfers.stream()
            .mapToInt(transfer -> floor.table.indexOf(Gate.transfer(transfer)))
            .toArray();
    line = new AdmissionOde(floor, new int[transfers.size()]);
    IntStream.range(0, transfers.size())
        .forEach(k -> floor.place(transfers.get(k), line.first + k));
    IntPredicate within = queue -> IntStream.of(inside).anyMatch(other -> other == queue);
    passers =
        floor.hops(
            hop ->
                blocks
                    && within.test(hop.to())
                    && !within.test(hop.from())
                    && hop.into() == null
                    && (hop.by() == null || !transfers.contains(hop.by())));
    doors =
        IntStream.of(inside)
            .filter(i -> blocks && floor.model.queue(i).blocks())
            .flatMap(i -> IntStream.of(floor.table.gatesOf(i)))
            .filter(gate -> kind(gate) == Gate.Kind.ROOM || kind(gate) == Gate.Kind.FULL)
            .toArray();
  }

  private Gate.Kind kind(int gate) {
    return ((Gate) requireNonNull(floor.table.input(gate))).kind();
  }

  /** How many wait in each lane, added to the queue that they are in. */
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
    if (distribution != null && shapedAt == floor.within) {
      return;
    }
    shapedAt = floor.within;
    double sources = 0;
    Set<Object> counted = new HashSet<>();
    for (BlockedTransfer transfer : transfers) {
      Group pool = floor.stations.poolOf(transfer.from());
      if (counted.add(pool == null ? transfer.from() : pool.name())) {
        sources +=
            blocks && !floor.model.queue(transfer.from()).fork()
                ? floor.stations.places(transfer.from(), floor.within)
                : Queue.UNLIMITED;
      }
    }
    distribution =
        BlockingContext.shaped(
            distribution,
            LineDistribution.ofPlaces(
                floor.stations,
                inside,
                places,
                (int) Math.max(1, Math.min(Queue.UNLIMITED, sources)),
                floor.within));
  }

  @Override
  public double relax(double[] state) {
    double out = 0;
    for (int k = 0; k < gates.length; k++) {
      line.coming[k] = floor.rate(comers.get(k));
      line.gone[k] = blocks ? struck(transfers.get(k).from(), line.waiting(k, state), state) : 0;
    }
    double arriving = Math.max(0, Doubles.sum(line.coming)) + Doubles.TINY;
    double held = BlockingContext.total(inside, state);
    LineDistribution fitted =
        requireNonNull(distribution)
            .fit(
                held + line.waiting(state),
                arriving / (arriving + Math.max(0, floor.rate(passers))));
    double moved = 0;
    for (int gate : doors) {
      moved += floor.set(gate, kind(gate) == Gate.Kind.FULL ? fitted.full() : 1 - fitted.full(), 1);
    }
    for (int gate : gates) {
      out += floor.value(gate);
    }
    for (int queue : inside) {
      out -= floor.drift.of(queue);
    }
    double service = floor.fastestService(inside);
    line.admit(state, fitted, held, trust * out, service);
    for (int k = 0; k < gates.length; k++) {
      moved +=
          floor.set(
              gates[k], line.admitted[k], Math.abs(out) + arriving + service * Math.abs(held));
    }
    return moved;
  }

  /**
   * Signals reach those who are blocked only when nobody else is there, which is taken to go by
   * their share.
   */
  private double struck(int queue, double blocked, double[] state) {
    if (!DeadlockCycles.struck(floor.table.process().features(), queue) || !(state[queue] > 0)) {
      return 0;
    }
    return Math.max(0, floor.flows(queue)[Flow.REMOVAL.index()])
        * Math.max(-1, Math.min(1, blocked / state[queue]));
  }

  @Override
  public void write(double[] state, double[] out) {
    line.write(state, out);
    if (!blocks) {
      floor.probability[transfers.get(0).from()] = requireNonNull(distribution).full();
      floor.turnover[transfers.get(0).from()] = line.turnover();
    }
  }
}
