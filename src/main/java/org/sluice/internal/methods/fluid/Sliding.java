package org.sluice.internal.methods.fluid;

import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.methods.FluidComponent;
import org.sluice.internal.model.Dispatcher;

/**
 * A dispatcher that watches the lengths. On its boundary the fluid slides (Filippov): the arrivals
 * are split so that the state stays there.
 */
abstract class Sliding implements FluidComponent {
  final Drift drift;
  final int[] queues;
  final int[] gates;
  final double[] fractions;
  final @Nullable Barrier[] barriers;
  private final double[] before;

  Sliding(Drift drift, int dispatcher, Map<Integer, Barrier> barrierOf) {
    this.drift = drift;
    queues = drift.table().model().dispatchers().get(dispatcher).rule().queues();
    gates =
        IntStream.range(0, queues.length)
            .map(k -> drift.table().indexOf(Gate.share(dispatcher, k)))
            .toArray();
    fractions = new double[queues.length];
    before = new double[queues.length];
    barriers = IntStream.of(queues).mapToObj(barrierOf::get).toArray(Barrier[]::new);
  }

  static Sliding of(Drift drift, int dispatcher, Map<Integer, Barrier> barrierOf) {
    return drift.table().model().dispatchers().get(dispatcher).rule()
            instanceof Dispatcher.Threshold rule
        ? new ThresholdSliding(drift, dispatcher, barrierOf, rule)
        : new ShortestSliding(drift, dispatcher, barrierOf);
  }

  @Override
  public boolean switches() {
    return true;
  }

  static double tolerance(Hysteresis hysteresis) {
    return hysteresis.width() + hysteresis.leeway();
  }

  /** Sets the fractions, given the rest of the network. */
  abstract void split(double[] state);

  /** Solves for the split, and returns how far it moved. */
  @Override
  public final double relax(double[] state) {
    System.arraycopy(fractions, 0, before, 0, fractions.length);
    split(state);
    double moved = 0;
    for (int k = 0; k < fractions.length; k++) {
      moved += Math.abs(fractions[k] - before[k]);
    }
    return moved;
  }

  final void set(int k, double fraction) {
    fractions[k] = fraction;
    drift.setGate(gates[k], fraction);
  }

  /** A queue's drift, free of its walls, if it had this fraction. */
  final double driftWith(int k, double fraction, double[] state) {
    Barrier barrier = barriers[k];
    if (barrier != null) {
      barrier.release(state);
    }
    drift.setGate(gates[k], fraction);
    double value = drift.of(queues[k]);
    drift.setGate(gates[k], fractions[k]);
    if (barrier != null) {
      barrier.restore(state);
    }
    return value;
  }
}
