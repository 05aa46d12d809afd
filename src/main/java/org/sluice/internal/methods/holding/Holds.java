package org.sluice.internal.methods.holding;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.methods.FluidComponent;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.observe.waits.WaitingLine;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.process.AwaitedPlaces;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.DeadlockCycles;
import org.sluice.internal.util.Doubles;

/**
 * The part of the fluid equations that says who holds servers and places, and who waits for them.
 * It sets gates of the drift.
 */
public final class Holds implements FluidComponent {
  private final BlockingContext context;
  private final List<Part> parts = new ArrayList<>();
  private final List<AdmissionPart> admissions = new ArrayList<>();
  private final double[] blocked;

  /** The queues where customers can be blocked, and the gate of each one's service. */
  private final int[] sources;

  private final int[] serving;

  private double[] evaluated = {};

  /**
   * Its components follow {@code firstFree} others in the state. A {@code probe} needs only the
   * long run.
   */
  public Holds(Drift drift, int firstFree, boolean probe) {
    context =
        new BlockingContext(
            drift,
            firstFree,
            probe
                && drift.table().model().queues().stream().allMatch(queue -> queue.abandon() == 0));
    Model model = context.model;
    blocked = new double[model.size()];
    for (Group group : model.groups()) {
      if (group.weighted()
          || (group.pooled()
              && requireNonNull(group.servers()).order() == Group.Order.PREEMPTIVE)) {
        parts.add(new SharePart(context, group));
      } else if (group.pooled()) {
        parts.add(new PoolPart(context, group));
      }
    }
    List<BlockedTransfer> used =
        context.table.hops().stream()
            .map(rated -> rated.hop().into())
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    boolean cycle = DeadlockCycles.find(context.table.process()).length > 0;
    for (AwaitedPlaces own : AwaitedPlaces.of(model, context.stations, used)) {
      admissions.add(
          new AdmissionPart(context, own.inside(), own.places(), own.transfers(), cycle));
    }
    parts.addAll(admissions);
    IntStream.range(0, model.size())
        .filter(i -> model.queue(i).fork())
        .forEach(fork -> parts.add(new ForkPart(context, fork, blocked)));
    sources =
        used.stream()
            .filter(transfer -> transfer.kind() == BlockedTransfer.Kind.BLOCKED)
            .mapToInt(BlockedTransfer::from)
            .distinct()
            .toArray();
    serving = IntStream.of(sources).map(i -> context.gate(Gate.Kind.SERVING, i)).toArray();
  }

  /** How many components the state has with its own. */
  public int width() {
    return context.width();
  }

  @Override
  public void begin(double time, double[] state) {
    parts.forEach(part -> part.begin(state));
  }

  private void setTime(double time, Piece piece) {
    context.time = piece.clock(time);
    context.within = piece.within();
  }

  @Override
  public boolean dense() {
    return true;
  }

  /** Lets servers who come or go take or give up their customers. */
  @Override
  public void enter(double time, Piece piece, double[] state) {
    setTime(time, piece);
    parts.forEach(part -> part.recount(state));
  }

  /** Corrects the gates that the closures have just written. */
  @Override
  public void read(double time, Piece piece, double[] state) {
    evaluated = state;
    setTime(time, piece);
    parts.forEach(part -> part.read(state));
    IntStream.of(sources).forEach(source -> blocked[source] = 0);
    admissions.forEach(admission -> admission.addBlocked(state, blocked));
    for (int k = 0; k < sources.length; k++) {
      double occupied = context.occupied(sources[k], state);
      context.drift.setGate(
          serving[k],
          context.value(serving[k])
              * (occupied > 0 ? Math.max(0, 1 - Math.max(0, blocked[sources[k]]) / occupied) : 1));
    }
  }

  /** One sweep over the gates that depend on each other's flows; it returns how far they moved. */
  @Override
  public double relax(double[] state) {
    double moved = 0;
    for (Part part : parts) {
      moved += part.relax(state);
    }
    return moved;
  }

  @Override
  public void write(double[] state, double[] out) {
    parts.forEach(part -> part.write(state, out));
  }

  /** As of the last evaluation. */
  public WaitingLine waitingLine(int queue) {
    double[] state = evaluated;
    Queue spec = context.model.queue(queue);
    double waiting =
        Math.max(0, spec.fork() ? state[queue] : state[queue] - context.occupied(queue, state));
    if (spec.fork() || spec.entrance() || context.stations.poolOf(queue) != null) {
      return new WaitingLine(waiting, context.probability[queue], context.turnover[queue]);
    }
    int servers = spec.serversAt(context.within);
    return new WaitingLine(
        waiting,
        context.drift.distribution(queue).expect(n -> n >= servers ? 1 : 0),
        Doubles.sum(context.flows(queue)));
  }
}
