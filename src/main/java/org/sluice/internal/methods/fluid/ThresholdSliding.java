package org.sluice.internal.methods.fluid;

import java.util.Map;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.Flow;

/** On the threshold, the first queue gets just what keeps it there. */
final class ThresholdSliding extends Sliding {
  private enum Side {
    BELOW,
    ON,
    ABOVE
  }

  private final double below;
  private final boolean overflows;
  private final double[] flows = new double[Flow.COUNT];
  private Side side = Side.BELOW;
  private double passedOn;

  ThresholdSliding(
      Drift drift, int dispatcher, Map<Integer, Barrier> barrierOf, Dispatcher.Threshold rule) {
    super(drift, dispatcher, barrierOf);
    Model model = drift.table().model();
    below = rule.below(model);
    Queue first = model.queue(queues[0]);
    overflows = first.bounded() && !first.sharp() && below <= first.capacity();
  }

  @Override
  public void classify(double time, double[] state, Hysteresis hysteresis) {
    double tolerance = tolerance(hysteresis);
    double excess = state[queues[0]] - below;
    if (below <= 0 || excess > tolerance) {
      side = Side.ABOVE;
    } else {
      side = excess < -tolerance ? Side.BELOW : Side.ON;
    }
    setFirst(side == Side.BELOW ? 1 : 0);
  }

  @Override
  public double margin(double time, double[] state, Hysteresis hysteresis) {
    double tolerance = tolerance(hysteresis);
    double excess = state[queues[0]] - below;
    return switch (side) {
      case BELOW -> -excess;
      case ON -> 2 * tolerance - Math.abs(excess);
      case ABOVE -> below <= 0 ? 1 : excess;
    };
  }

  @Override
  void split(double[] state) {
    if (side == Side.ON) {
      double without = driftWith(0, 0, state);
      double with = driftWith(0, 1, state);
      setFirst(with <= 0 ? 1 : Math.max(0, without / Math.min(without - with, -Double.MIN_NORMAL)));
    }
    if (overflows) {
      overflow();
    }
  }

  private void setFirst(double fraction) {
    set(0, fraction);
    set(1, 1 - fraction);
  }

  /** A smoothed queue is full some of the time whatever its mean, and then sends the stream on. */
  private void overflow() {

    drift.setGate(gates[0], 0);
    drift.flows(queues[0], flows);
    double others = flows[Flow.ARRIVALS.index()];
    drift.setGate(gates[0], fractions[0]);
    drift.flows(queues[0], flows);
    double arrivals = flows[Flow.ARRIVALS.index()];
    double blocked = arrivals > 0 ? flows[Flow.LOSS.index()] / arrivals : 0;
    passedOn = blocked * (arrivals - others);
    set(1, 1 - fractions[0] * (1 - blocked));
  }

  /** Takes those who were sent on out of a queue's arrivals and losses. */
  @Override
  public void correct(int queue, double[] flows) {
    if (queue == queues[0]) {
      flows[Flow.ARRIVALS.index()] -= passedOn;
      flows[Flow.LOSS.index()] = Math.max(0, flows[Flow.LOSS.index()] - passedOn);
    }
  }
}
