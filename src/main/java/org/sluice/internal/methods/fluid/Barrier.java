package org.sluice.internal.methods.fluid;

import java.util.function.DoubleUnaryOperator;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.methods.FluidComponent;
import org.sluice.internal.model.Queue;

/**
 * Keeps a deterministic fluid between empty and full. At either wall it solves for the busy
 * fraction, or the admitted fraction, that holds the length still.
 */
final class Barrier implements FluidComponent {

  /** A line through the ends that misses by less than this has found the root. */
  private static final double LINEAR = 1e-14;

  private static final double ROOT_ACCURACY = 1e-15;

  private final int queue;
  private final Drift drift;
  private final double capacity;
  boolean empty;
  boolean full;
  private double busy;
  private double admitted = 1;

  Barrier(Drift drift, int queue) {
    this.drift = drift;
    this.queue = queue;
    Queue spec = drift.table().model().queue(queue);
    capacity = spec.bounded() ? spec.capacity() : Double.POSITIVE_INFINITY;
  }

  @Override
  public boolean switches() {
    return true;
  }

  @Override
  public void classify(double time, double[] state, Hysteresis hysteresis) {
    double tolerance = hysteresis.width();
    empty = state[queue] <= tolerance;
    full = state[queue] >= capacity - tolerance;
    if (empty || full) {
      state[queue] = empty ? 0 : capacity;
    }
    busy = empty ? 0 : 1;
    admitted = 1;
    restore(state);
  }

  @Override
  public double margin(double time, double[] state, Hysteresis hysteresis) {
    double tolerance = hysteresis.width();
    double length = state[queue];
    return Math.min(
        empty ? 2 * tolerance - length : length,
        full ? length - capacity + 2 * tolerance : capacity - length);
  }

  @Override
  public void write(double[] state, double[] out) {
    out[queue] = busy < 1 || admitted < 1 ? 0 : out[queue];
  }

  /** Lets the queue move as though it had no walls, until {@link #restore}. */
  void release(double[] state) {
    drift.setFractions(queue, 1, 1, state);
  }

  void restore(double[] state) {
    drift.setFractions(queue, busy, admitted, state);
  }

  /** Solves for the fractions, given the rest of the network, and returns how far they moved. */
  @Override
  public double relax(double[] state) {
    if (!empty && !full) {
      return 0;
    }
    double before = busy - admitted;
    double free = driftAt(1, 1, state);
    busy = empty && free < 0 ? 1 - root(x -> driftAt(1 - x, 1, state), free) : 1;
    admitted = full && free > 0 ? 1 - root(x -> driftAt(1, 1 - x, state), free) : 1;
    restore(state);
    return Math.abs(busy - admitted - before);
  }

  private double driftAt(double busyFraction, double admittedFraction, double[] state) {
    drift.setFractions(queue, busyFraction, admittedFraction, state);
    return drift.of(queue);
  }

  /** The root in 0..1. The function is a line unless batches reach the queue. */
  private static double root(DoubleUnaryOperator function, double atZero) {
    double atOne = function.applyAsDouble(1);
    if (atZero * atOne >= 0) {
      return 1;
    }
    double guess = atZero / (atZero - atOne);
    return Math.abs(function.applyAsDouble(guess)) <= LINEAR * Math.abs(atZero - atOne)
        ? guess
        : new org.hipparchus.analysis.solvers.BrentSolver(ROOT_ACCURACY, ROOT_ACCURACY, 0)
            .solve(500, function::applyAsDouble, 0, 1);
  }
}
