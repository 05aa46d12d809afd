package org.sluice.internal.methods.moments;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Branch;
import org.sluice.internal.equations.Kernel;
import org.sluice.internal.methods.moments.LengthFunction.Change;
import org.sluice.internal.model.Replay;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Intensity;

/** One branch's factors, from which its terms in the equations are made. */
final class Factors {
  /** A branch of an event, whose customer may come to wait for a transfer. */
  record Way(Event event, Branch branch, @Nullable BlockedTransfer waits) {}

  /** A change to a node that depends on the length, by one of a branch's kernels. */
  private record Move(int kernel, int node, Change change) {}

  private final MomentEquations equations;
  private final Circuit circuit;
  private final Covariances covariances;
  private final AdmissionLines lines;
  private final Way way;
  private final Branch branch;
  private final int scale;
  private final List<Variate> inputs;
  private final @Nullable ServiceMemory memory;

  /** Which kernel ends a service that has a memory, or -1. */
  private final int ending;

  Factors(
      MomentEquations equations,
      Way way,
      int scale,
      List<Variate> inputs,
      @Nullable ServiceMemory memory,
      int ending) {
    this.equations = equations;
    circuit = equations.circuit;
    covariances = equations.counts.covariances;
    lines = equations.gates.lines;
    this.way = way;
    this.scale = scale;
    this.inputs = inputs;
    this.memory = memory;
    this.ending = ending;
    branch = way.branch();
  }

  /**
   * The product of all the factors but one kernel's, with some kernels' weights times their
   * changes.
   */
  private Variate product(int without, Move... moves) {
    List<Variate> factors = new ArrayList<>(inputs);
    for (int k = 0; k < branch.kernels().length; k++) {
      Change change = Change.NONE;
      for (Move move : moves) {
        change = move.kernel != k ? change : change == Change.NONE ? move.change : Change.SQUARED;
      }
      if (k != without && (change != Change.NONE || !branch.kernels()[k].certain())) {
        factors.add(
            equations.expect(
                branch.queues()[k], branch.kernels()[k], change, k == ending ? memory : null));
      }
    }
    return covariances.product(factors);
  }

  void add() {
    Variate rate = product(-1);
    Map<Integer, Double> jump = new TreeMap<>();
    List<Move> moves = new ArrayList<>();
    boolean blocked = way.waits() != null && way.waits().kind() == BlockedTransfer.Kind.BLOCKED;
    for (int k = 0; k < branch.kernels().length && !blocked; k++) {
      Kernel kernel = branch.kernels()[k];
      int queue = branch.queues()[k];
      Variate change =
          kernel.effect() == null ? rate : product(-1, new Move(k, queue, Change.LENGTH));
      double size = kernel.effect() == null ? kernel.shift() : 1;
      if (kernel.effect() == null) {
        jump.merge(queue, size, Double::sum);
      } else {
        moves.add(new Move(k, queue, Change.LENGTH));
        covariances.drift(queue).add(branch.rate(), scale, change);
        equations.loads.add(
            kernel.joins() ? branch.rate() : -branch.rate(),
            circuit.times(scale, change.mean()),
            Map.of(queue, kernel.joins() ? 1.0 : -1.0));
      }
      if (equations.count(queue).busy >= 0 && (kernel.effect() != null || kernel.shift() != 0)) {
        moves.add(new Move(k, equations.count(queue).busy, Change.BUSY));
        covariances
            .drift(equations.count(queue).busy)
            .addDeviation(branch.rate(), scale, product(-1, moves.get(moves.size() - 1)));
      }
      Integer waiting = lines.pooled.get(queue);
      if (waiting != null && (kernel.joins() || kernel.counts().abandoned() > 0)) {
        jump.merge(waiting, (double) kernel.shift(), Double::sum);
      }
      if (!kernel.idle()) {
        note(k, rate, size, change);
      }
    }
    BlockedTransfer moving =
        way.event().intensity() instanceof Intensity.Ready ready ? ready.transfer() : null;
    addTo(jump, way.waits(), 1);
    addTo(jump, moving, -1);
    jump.forEach((node, size) -> covariances.drift(node).add(branch.rate() * size, scale, rate));
    equations.loads.add(branch.rate(), circuit.times(scale, rate.mean()), Map.copyOf(jump));
    // A replayed log is the same in every run, and a line has the noise of its transfers.
    if (moving == null && !(way.event().rate() instanceof Replay)) {
      if (memory != null) {
        jump.put(memory.node, memory.jump);
      }
      addNoise(rate, jump, moves);
    }
  }

  private void addTo(Map<Integer, Double> jump, @Nullable BlockedTransfer transfer, double size) {
    Integer node = transfer == null ? null : lines.nodes.get(transfer);
    if (node != null) {
      jump.merge(node, size, Double::sum);
    }
  }

  private void addNoise(Variate rate, Map<Integer, Double> jump, List<Move> moves) {
    double weight = branch.rate();
    covariances.addNoise(jump, weight, scale, rate.mean());
    for (Move move : moves) {
      int change = product(-1, move).mean();
      jump.forEach(
          (node, size) ->
              covariances.addNoise(
                  move.node, node, weight * size * (node == move.node ? 2 : 1), scale, change));
      for (Move other : moves) {
        if (move.node <= other.node
            && covariances.integrated(covariances.of(move.node, other.node))) {
          covariances.addNoise(
              move.node, other.node, weight, scale, product(-1, move, other).mean());
        }
      }
    }
  }

  private void note(int k, Variate rate, double size, Variate change) {
    Slot slot = equations.slot(branch.queues()[k], branch.kernels()[k]);
    slot.acting.add(branch.rate(), scale, rate.mean());
    slot.changing.add(branch.rate() * size, scale, change.mean());
    Variate others = product(k);
    slot.others.add(branch.rate(), scale, others);
    if (k == ending) {
      slot.tilting.add(
          branch.rate(), circuit.times(scale, others.mean()), requireNonNull(memory).tilt);
    }
  }
}
