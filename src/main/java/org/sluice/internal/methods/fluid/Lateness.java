package org.sluice.internal.methods.fluid;

import java.util.ArrayList;
import java.util.List;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.methods.FluidComponent;
import org.sluice.internal.numerics.Quartic;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/**
 * Whether the fluid now leaving a queue has missed its deadline.
 *
 * <p>With A and D the cumulative arrivals and departures, it is late exactly when {@code D(t) < A(t
 * - deadline)}. A is a component of the state, and its past is kept only as far back as that.
 */
final class Lateness implements FluidComponent {
  private static final double ROUNDING = 1e-12;

  private final Drift drift;
  private final int queue;
  private final int component;
  private final double[] flows = new double[Flow.COUNT];
  private final double deadline;
  private final int onTimeGate;
  private final int lateGate;
  private final List<Quartic> history = new ArrayList<>();
  private double origin;
  private double initial;
  private boolean late;
  private double slack;
  int longestHistory;

  Lateness(Drift drift, int queue, int component) {
    TermTable table = drift.table();
    this.drift = drift;
    this.queue = queue;
    this.component = component;
    deadline = table.model().queue(queue).deadline();
    onTimeGate = table.indexOf(Gate.of(Gate.Kind.ON_TIME, queue));
    lateGate = table.indexOf(Gate.of(Gate.Kind.LATE, queue));
  }

  /** The initial customers arrive at this time. */
  @Override
  public void begin(double time, double[] state) {
    origin = time;
    initial = state[queue];
    state[component] = initial;
  }

  @Override
  public void write(double[] state, double[] out) {
    drift.flows(queue, flows);
    out[component] = flows[Flow.ARRIVALS.index()] - flows[Flow.LOSS.index()];
  }

  @Override
  public boolean switches() {
    return true;
  }

  /** The step takes the place of any earlier version of it. */
  @Override
  public void propose(Step step, Doubles probes) {
    if (!history.isEmpty() && history.get(history.size() - 1).from() >= step.from()) {
      history.remove(history.size() - 1);
    }
    history.add(step.curve(component));
    int stale = place(step.from() - deadline);
    if (2 * stale > history.size()) {
      history.subList(0, stale).clear();
    }
    longestHistory = Math.max(longestHistory, history.size());
    bends(step, probes);
  }

  private int place(double time) {
    int low = 0;
    for (int high = history.size() - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (history.get(middle).from() <= time) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /** Adds the times in the step at which the delayed arrivals may bend. */
  private void bends(Step step, Doubles times) {
    for (int k = place(step.from() - deadline);
        k < history.size() && history.get(k).from() + deadline < step.to();
        k++) {
      double time = history.get(k).from() + deadline;
      if (time > step.from()) {
        times.add(Math.min(step.to(), time + 4 * Math.ulp(time)));
      }
    }
  }

  private double lead(double time, double[] state) {
    return state[component] - state[queue] - arrivedBy(time - deadline);
  }

  private double arrivedBy(double time) {
    if (time < origin) {
      return 0;
    }
    return history.isEmpty() ? initial : history.get(place(time)).at(time);
  }

  /**
   * Picks the side. A stay of exactly the deadline is in time, so both switches lie just below 0.
   */
  @Override
  public void classify(double time, double[] state, Hysteresis hysteresis) {
    slack = hysteresis.width() + ROUNDING * state[component];
    late = lead(time, state) < -1.5 * slack;
    drift.setGate(onTimeGate, late ? 0 : 1);
    drift.setGate(lateGate, late ? 1 : 0);
  }

  @Override
  public double margin(double time, double[] state, Hysteresis hysteresis) {
    return late ? -slack - lead(time, state) : lead(time, state) + 2 * slack;
  }
}
