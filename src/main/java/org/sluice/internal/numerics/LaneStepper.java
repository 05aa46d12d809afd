package org.sluice.internal.numerics;

import java.util.Arrays;

/**
 * {@link DormandPrince} for many small systems at once. Each lane has its own time and step, so its
 * numbers do not depend on the others. One system alone would spend most of its time starting loops
 * of a few turns.
 */
public final class LaneStepper {
  /** How often a lane is checked for having so far to go that it may be stiff. */
  private static final int CHECKED_EVERY = 128;

  /** Follows one system. */
  public interface Listener {
    /** The time to go on to, asked at the start and on arrival; NaN to end. */
    double next(double[] state);

    /** In each component, this system has the index {@code lane}. */
    void accept(Component[] components, int lane, double from, double to);
  }

  /** One component of every lane, over the last step. */
  public static final class Component {
    public double[] start = {};
    public double[] end = {};
    public double[] startDerivative = {};
    public double[] endDerivative = {};
    private final double[][] stages = new double[7][];

    public Step step(double from, double to) {
      return DormandPrince.step(from, to, start, end, stages);
    }
  }

  private static final class Lane {
    final Listener listener;
    final StepControl control = new StepControl(DormandPrince.GAINS);
    double time;
    double to;
    double span;
    double end;
    int attempts;

    Lane(Listener listener) {
      this.listener = listener;
    }
  }

  private final Lanes system;
  private final Tolerance tolerance;
  private final double mostSteps;
  private final int size;
  private final Lane[] lanes;
  private int count;
  private double[][] state;
  private double[][] next;

  /** The derivatives by stage, component and lane. */
  private final double[][][] stages;

  private final Component[] components;
  private final double[] spans;
  private final double[] errors;
  private final double[] scratch;
  private final double[] zeros;

  /** {@code start} has the states at time 0, by component and then by lane; it is overwritten. */
  public LaneStepper(Lanes system, Tolerance tolerance, double[][] start, Listener[] listeners) {
    this.system = system;
    this.tolerance = tolerance;
    mostSteps = ImplicitSwitch.worthAvoiding(tolerance);
    size = start.length;
    count = listeners.length;
    lanes = new Lane[count];
    Arrays.setAll(lanes, lane -> new Lane(listeners[lane]));
    state = start;
    next = new double[size][count];
    stages = new double[7][size][count];
    components = new Component[size];
    Arrays.setAll(components, i -> new Component());
    spans = new double[count];
    errors = new double[count];
    scratch = new double[count];
    zeros = new double[count];
  }

  /** Runs until every lane has ended or been dropped, as one that may be stiff is. */
  public void run() {
    system.derivative(state, stages[0], count);
    for (int l = 0; l < count; l++) {
      lanes[l].to = lanes[l].listener.next(column(state, l));
      lanes[l].span = StepControl.first(column(state, l), column(stages[0], l));
    }
    while (plan()) {
      attempt();
      for (int l = 0; l < count; l++) {
        judge(lanes[l], l);
      }
      double[][] before = state;
      state = next;
      next = before;
      double[][] first = stages[0];
      stages[0] = stages[6];
      stages[6] = first;
    }
  }

  /** Closes the ranks, and sets each lane's next step. */
  private boolean plan() {
    for (int l = count - 1; l >= 0; l--) {
      Lane lane = lanes[l];
      lane.end = StepControl.end(lane.time, lane.span, lane.to);
      spans[l] = lane.end - lane.time;
      boolean far =
          ++lane.attempts % CHECKED_EVERY == 0 && lane.to - lane.time > mostSteps * lane.span;
      if (Double.isNaN(lane.to) || !(spans[l] > 0) || far) {
        remove(l);
      }
    }
    return count > 0;
  }

  private void remove(int l) {
    count--;
    lanes[l] = lanes[count];
    spans[l] = spans[count];
    system.move(count, l);
    for (int i = 0; i < size; i++) {
      state[i][l] = state[i][count];
      stages[0][i][l] = stages[0][i][count];
    }
  }

  /** Computes the stages, the new states and the sums of the squared errors. */
  private void attempt() {
    for (int i = 0; i < size; i++) {
      Component component = components[i];
      component.start = state[i];
      component.end = next[i];
      component.startDerivative = stages[0][i];
      component.endDerivative = stages[6][i];
      for (int stage = 0; stage < 7; stage++) {
        component.stages[stage] = stages[stage][i];
      }
    }
    for (int stage = 1; stage <= 6; stage++) {
      for (int i = 0; i < size; i++) {
        DormandPrince.STAGES[stage - 1].add(state[i], spans, components[i].stages, next[i], count);
      }
      system.derivative(next, stages[stage], count);
    }
    Arrays.fill(errors, 0);
    for (int i = 0; i < size; i++) {
      DormandPrince.ERROR.add(zeros, spans, components[i].stages, scratch, count);
      tolerance.scale(scratch, state[i], next[i], 0, count);
      addSquares(scratch, errors, count);
    }
  }

  private static void addSquares(double[] values, double[] sums, int count) {
    for (int l = 0; l < count; l++) {
      sums[l] += values[l] * values[l];
    }
  }

  private void judge(Lane lane, int l) {
    double error = Math.sqrt(errors[l] / size);
    if (!(error <= 1)) {
      lane.span = lane.control.afterFailure(spans[l], lane.end, error);
      for (int i = 0; i < size; i++) {
        next[i][l] = state[i][l];
        stages[6][i][l] = stages[0][i][l];
      }
      return;
    }
    lane.listener.accept(components, l, lane.time, lane.end);
    lane.time = lane.end;
    if (lane.time == lane.to) {
      // This step was cut short, and says little about the next.
      lane.to = lane.listener.next(column(next, l));
      return;
    }
    lane.span = lane.control.afterSuccessRoughly(spans[l], error);
  }

  private double[] column(double[][] values, int l) {
    double[] column = new double[size];
    for (int i = 0; i < size; i++) {
      column[i] = values[i][l];
    }
    return column;
  }
}
