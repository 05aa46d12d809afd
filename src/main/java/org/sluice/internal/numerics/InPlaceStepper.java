package org.sluice.internal.numerics;

import java.util.Arrays;
import org.sluice.internal.util.ParallelLoop;

/**
 * The Dormand-Prince pair for large systems, where Hipparchus spends most of its time copying. It
 * allocates nothing per step, its loops vectorise, and threads share them.
 */
final class InPlaceStepper implements Stepper {

  private final Tolerance tolerance;
  private final ParallelLoop loops;
  private double[][] stages = new double[7][0];
  private double[] spare = new double[0];
  private double[] scratch = new double[0];

  InPlaceStepper(Tolerance tolerance, ParallelLoop loops) {
    this.tolerance = tolerance;
    this.loops = loops;
  }

  @Override
  public String name() {
    return "Dormand-Prince 5(4), in place";
  }

  @Override
  public boolean advance(Leg leg, Step.Listener listener) {
    int size = leg.state().length;
    if (spare.length != size) {
      stages = new double[7][size];
      spare = new double[size];
      scratch = new double[size];
    }
    double[] state = leg.state();
    double[] next = spare;
    double time = leg.from();
    leg.system().derivative(time, state, stages[0]);
    double span = leg.firstStep() > 0 ? leg.firstStep() : StepControl.first(state, stages[0]);
    StepControl control = new StepControl();
    while (time < leg.to()) {
      span = Math.min(span, leg.longestStep());
      double end = StepControl.end(time, span, leg.to());
      span = StepControl.span(time, end);
      double error = attempt(leg.system(), time, span, state, next);
      if (!(error <= 1)) {
        span = control.afterFailure(span, end, error);
        continue;
      }
      if (!listener.accept(DormandPrince.step(time, end, state, next, stages))) {
        return false;
      }
      double[] before = state;
      state = next;
      next = before;
      double[] first = stages[0];
      stages[0] = stages[6];
      stages[6] = first;
      time = end;
      span = control.afterSuccess(span, Math.log(error));
    }
    System.arraycopy(state, 0, leg.state(), 0, size);
    return true;
  }

  /** Computes the stages and the new state, and returns the error in units of the tolerance. */
  private double attempt(
      OdeSystem system, double time, double span, double[] state, double[] next) {
    for (int stage = 1; stage <= 6; stage++) {
      StageSum sum = DormandPrince.STAGES[stage - 1];
      loops.run(state.length, (from, to) -> sum.add(state, span, stages, next, from, to));
      system.derivative(time + DormandPrince.C[stage - 1] * span, next, stages[stage]);
    }
    return loops.rootMeanSquare(
        state.length, (from, to) -> squaredError(state, span, next, from, to));
  }

  private double squaredError(double[] state, double span, double[] next, int from, int to) {
    double[] errors = scratch;
    Arrays.fill(errors, from, to, 0);
    DormandPrince.ERROR.add(errors, span, stages, errors, from, to);
    return tolerance.squares(errors, state, next, from, to);
  }
}
