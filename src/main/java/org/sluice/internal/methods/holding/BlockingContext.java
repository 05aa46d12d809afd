package org.sluice.internal.methods.holding;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.closure.LineDistribution;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.equations.Hop;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Stations;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/** What the parts share during one evaluation: the drift, the time, and who has a server. */
final class BlockingContext {
  /** A relative move below this is rounding. */
  private static final double ROUNDING = 1e-13;

  final Drift drift;
  final TermTable table;
  final Model model;
  final Stations stations;

  /**
   * For each queue: how many of its customers have a server, the probability of waiting and the
   * turnover of its line, if a part has said so.
   */
  final double[] occupied;

  final double[] probability;
  final double[] turnover;
  double time;
  double within;

  /** Whether only the long run matters, and not the order within a line on the way there. */
  final boolean rough;

  private final double[] flows = new double[Flow.COUNT];
  private final IntToDoubleFunction values;
  private final Map<BlockedTransfer, Integer> transfers = new HashMap<>();
  private int width;

  BlockingContext(Drift drift, int firstFree, boolean rough) {
    this.rough = rough;
    this.drift = drift;
    table = drift.table();
    model = table.model();
    stations = table.stations();
    width = firstFree;
    occupied = new double[model.size()];
    probability = new double[model.size()];
    turnover = new double[model.size()];
    values = drift::value;
  }

  /** Takes components of the state, and returns the first. */
  int claim(int count) {
    width += count;
    return width - count;
  }

  int width() {
    return width;
  }

  void place(BlockedTransfer transfer, int component) {
    transfers.put(transfer, component);
  }

  double waiting(BlockedTransfer transfer, double[] state) {
    return state[Objects.requireNonNull(transfers.get(transfer))];
  }

  /** The queue's flows, until the next call. */
  double[] flows(int queue) {
    Work.spend(80);
    drift.flows(queue, flows);
    return flows;
  }

  /** Limits a fraction of something that the solver's error may have made negative. */
  static double withinOne(double fraction) {
    return Math.max(-1, Math.min(1, fraction));
  }

  double rate(Hop.Rated hop) {
    return hop.rate(values);
  }

  double rate(List<Hop.Rated> hops) {
    double sum = 0;
    for (Hop.Rated hop : hops) {
      sum += rate(hop);
    }
    return sum;
  }

  List<Hop.Rated> hops(Predicate<Hop> wanted) {
    return table.hops().stream().filter(rated -> wanted.test(rated.hop())).toList();
  }

  /** The flows that come to wait in a transfer. */
  List<Hop.Rated> hopsInto(BlockedTransfer transfer) {
    return hops(hop -> transfer.equals(hop.into()));
  }

  int gate(BlockedTransfer transfer) {
    return table.indexOf(Gate.transfer(transfer));
  }

  int gate(Gate.Kind kind, int queue) {
    return table.indexOf(Gate.of(kind, queue));
  }

  double value(int gate) {
    return gate < 0 ? 0 : drift.value(gate);
  }

  /** Sets a gate, and returns how far that moved it, as a fraction of {@code scale}. */
  double set(int gate, double value, double scale) {
    double moved =
        gate < 0
            ? 0
            : Math.abs(value - drift.value(gate))
                / (Math.abs(value) + Math.abs(scale) + Doubles.TINY);
    drift.setGate(gate, value);
    return Math.max(0, moved - ROUNDING);
  }

  /** How many of a queue's customers have a server. */
  double occupied(int queue, double[] state) {
    Queue spec = model.queue(queue);
    if (stations.poolOf(queue) != null) {
      return occupied[queue];
    }
    int places =
        spec.entrance() ? 0 : spec.fork() ? Queue.UNLIMITED : stations.places(queue, within);
    return places == Queue.UNLIMITED
        ? state[queue]
        : drift.distribution(queue).expect(n -> Math.min(n, places));
  }

  double fastestService(int[] queues) {
    double fastest = 0;
    for (int queue : queues) {
      fastest = Math.max(fastest, model.queue(queue).service().at(time, within));
    }
    return fastest;
  }

  static double total(int[] queues, double[] state) {
    double total = 0;
    for (int queue : queues) {
      total += state[queue];
    }
    return total;
  }

  /** The distribution with this shape, which is the one in hand if that has it. */
  static LineDistribution shaped(
      @Nullable LineDistribution distribution, LineDistribution.Shape shape) {
    return distribution != null && distribution.shape().equals(shape)
        ? distribution
        : new LineDistribution(shape);
  }
}
