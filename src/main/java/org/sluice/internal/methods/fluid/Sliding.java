package org.sluice.internal.methods.fluid;

import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.meanfield.Gate;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/**
 * A dispatcher that watches the lengths. On its boundary the fluid slides (Filippov): the arrivals
 * are split so that tied queues stay tied, or so that the first queue stays at its threshold.
 */
final class Sliding {
  private final Drift drift;
  private final Dispatcher.Rule rule;
  private final int[] queues;
  private final int[] gates;
  private final double[] floors;
  private final double[] shares;
  private final boolean[] tied;
  private final @Nullable Barrier[] barriers;

  /** For a threshold: -1 below it, 0 on it, 1 above it. */
  private int side;

  private final double below;
  private final boolean overflows;
  private double passedOn;

  Sliding(Drift drift, int dispatcher, Map<Integer, Barrier> barrierOf) {
    this.drift = drift;
    Model model = drift.coupling().model();
    rule = model.dispatchers().get(dispatcher).rule();
    queues = rule.queues();
    gates =
        IntStream.range(0, queues.length)
            .map(k -> drift.coupling().indexOf(Gate.share(dispatcher, k)))
            .toArray();
    floors = IntStream.of(queues).mapToDouble(i -> model.queue(i).floor()).toArray();
    shares = new double[queues.length];
    tied = new boolean[queues.length];
    barriers = IntStream.of(queues).mapToObj(barrierOf::get).toArray(Barrier[]::new);
    below = rule instanceof Dispatcher.Threshold threshold ? threshold.below(model) : Double.NaN;
    Queue first = model.queue(queues[0]);
    overflows =
        rule instanceof Dispatcher.Threshold threshold
            && first.bounded()
            && !first.sharp()
            && below <= first.capacity();
  }

  private double level(double[] state, int k) {
    return state[queues[k]] + floors[k];
  }

  private double lowest(double[] state, boolean amongTied) {
    double lowest = Double.POSITIVE_INFINITY;
    for (int k = 0; k < queues.length; k++) {
      lowest = tied[k] || !amongTied ? Math.min(lowest, level(state, k)) : lowest;
    }
    return lowest;
  }

  void classify(double[] state, double tolerance) {
    if (rule instanceof Dispatcher.Threshold threshold) {
      double gap = state[queues[0]] - below;
      side = below <= 0 || gap > tolerance ? 1 : gap < -tolerance ? -1 : 0;
      setFirst(side < 0 ? 1 : 0);
      return;
    }
    double lowest = lowest(state, false);
    for (int k = 0; k < queues.length; k++) {
      tied[k] = level(state, k) <= lowest + tolerance;
    }
  }

  double margin(double[] state, double tolerance) {
    if (rule instanceof Dispatcher.Threshold threshold) {
      double gap = state[queues[0]] - below;
      return below <= 0 ? 1 : side == 0 ? 2 * tolerance - Math.abs(gap) : side * gap;
    }
    double lowest = lowest(state, true);
    double margin = Double.POSITIVE_INFINITY;
    for (int k = 0; k < queues.length; k++) {
      margin =
          Math.min(
              margin,
              tied[k] ? 2 * tolerance + lowest - level(state, k) : level(state, k) - lowest);
    }
    return margin;
  }

  private void set(int k, double share) {
    shares[k] = share;
    drift.setGate(gates[k], share);
  }

  private void setFirst(double share) {
    set(0, share);
    set(1, 1 - share);
  }

  /** Solves for the split, given the rest of the network, and returns how far it moved. */
  double relax(double[] state) {
    double[] before = shares.clone();
    if (rule instanceof Dispatcher.Shortest) {
      level(state);
    } else if (side == 0) {
      double without = driftWith(0, 0, state);
      double with = driftWith(0, 1, state);
      setFirst(with <= 0 ? 1 : without >= 0 ? 0 : without / (without - with));
    }
    if (overflows) {
      overflow();
    }
    double moved = 0;
    for (int k = 0; k < shares.length; k++) {
      moved += Math.abs(shares[k] - before[k]);
    }
    return moved;
  }

  /** A smoothed queue is full some of the time whatever its mean, and then sends the stream on. */
  private void overflow() {
    double[] flows = new double[Flow.COUNT];
    drift.setGate(gates[0], 0);
    drift.flows(queues[0], flows);
    double others = flows[Flow.ARRIVALS.index()];
    drift.setGate(gates[0], shares[0]);
    drift.flows(queues[0], flows);
    double arrivals = flows[Flow.ARRIVALS.index()];
    double blocked = arrivals > 0 ? flows[Flow.LOSS.index()] / arrivals : 0;
    passedOn = blocked * (arrivals - others);
    set(1, 1 - shares[0] * (1 - blocked));
  }

  /** Takes those who were sent on out of a queue's arrivals and losses. */
  void correct(int queue, double[] flows) {
    if (queue == queues[0]) {
      flows[Flow.ARRIVALS.index()] -= passedOn;
      flows[Flow.LOSS.index()] = Math.max(0, flows[Flow.LOSS.index()] - passedOn);
    }
  }

  /** A queue's drift, free of its walls, if it had this share. */
  private double driftWith(int k, double share, double[] state) {
    Barrier barrier = barriers[k];
    if (barrier != null) {
      barrier.release(state);
    }
    drift.setGate(gates[k], share);
    double value = drift.of(queues[k]);
    drift.setGate(gates[k], shares[k]);
    if (barrier != null) {
      barrier.restore(state);
    }
    return value;
  }

  /**
   * Pours the arrivals into the tied queues, the slowest-rising first, until their drifts are
   * level.
   */
  private void level(double[] state) {
    int size = queues.length;
    double[] base = new double[size];
    double[] gain = new double[size];
    double[] spare = new double[size];
    for (int k = 0; k < size; k++) {
      base[k] = tied[k] ? driftWith(k, 0, state) : 0;
      gain[k] = tied[k] ? Math.max(0, driftWith(k, 1, state) - base[k]) : 0;
      Barrier barrier = barriers[k];
      spare[k] =
          barrier != null && barrier.empty && gain[k] > 0 ? Math.max(0, -base[k] / gain[k]) : 0;
    }
    if (Doubles.sum(spare) >= 1) {
      // Empty queues can absorb it all, so the ties go evenly to those that stay empty.
      double even =
          height(
              h -> IntStream.range(0, size).mapToDouble(k -> Math.min(h, spare[k])).sum(),
              0,
              spare);
      for (int k = 0; k < size; k++) {
        set(k, Math.min(even, spare[k]));
      }
    } else if (Doubles.sum(gain) > 0) {
      int[] taking = IntStream.range(0, size).filter(k -> gain[k] > 0).toArray();
      double bottom = IntStream.of(taking).mapToDouble(k -> base[k]).min().orElseThrow();
      double[] bends =
          IntStream.of(taking)
              .mapToObj(k -> DoubleStream.of(base[k], base[k] + gain[k]))
              .flatMapToDouble(s -> s)
              .toArray();
      double common =
          height(
              h -> IntStream.of(taking).mapToDouble(k -> Math.max(0, h - base[k]) / gain[k]).sum(),
              bottom,
              bends);
      // A full queue cannot rise with the others, so it takes, and loses, what would lift them.
      int[] full = IntStream.of(taking).filter(this::full).toArray();
      double drift = full.length > 0 ? Math.min(common, 0) : common;
      for (int k = 0; k < size; k++) {
        set(k, gain[k] > 0 ? Math.max(0, drift - base[k]) / gain[k] : 0);
      }
      double surplus = Math.max(0, 1 - Doubles.sum(shares));
      for (int k : full) {
        set(k, shares[k] + surplus / full.length);
      }
    } else {
      long count = IntStream.range(0, size).filter(k -> tied[k]).count();
      for (int k = 0; k < size; k++) {
        set(k, tied[k] ? 1.0 / count : 0);
      }
    }
  }

  private boolean full(int k) {
    Barrier barrier = barriers[k];
    return barrier != null && barrier.full;
  }

  /** Where a rising function, 0 at {@code bottom} and straight between its bends, reaches 1. */
  private static double height(DoubleUnaryOperator poured, double bottom, double[] bends) {
    double from = bottom;
    double below = 0;
    for (double bend : DoubleStream.of(bends).sorted().toArray()) {
      double at = poured.applyAsDouble(bend);
      if (at >= 1) {
        return from + (bend - from) * (1 - below) / (at - below);
      }
      from = bend;
      below = at;
    }
    return from;
  }
}
