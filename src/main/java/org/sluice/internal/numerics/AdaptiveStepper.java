package org.sluice.internal.numerics;

import org.hipparchus.ode.AbstractIntegrator;
import org.hipparchus.ode.ExpandableODE;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.sluice.internal.numerics.linear.ShiftedSolver;

/**
 * The loop that our methods share: try a step, accept or reject it, and choose the next. A method
 * supplies {@link #attempt} and its dense output. Nothing is allocated for each step.
 */
abstract class AdaptiveStepper extends AbstractIntegrator implements Stepper {
  final Tolerance tolerance;
  private final StepControl.Gains gains;

  /** The two ends of the step in hand, and their derivatives. */
  double[] state = {};

  double[] next = {};
  double[] derivative = {};
  double[] nextDerivative = {};

  /** The method's own arrays, each as long as the state. */
  double[][] work;

  private double[] spare = {};

  AdaptiveStepper(String name, Tolerance tolerance, StepControl.Gains gains, int workArrays) {
    super(name);
    this.tolerance = tolerance;
    this.gains = gains;
    work = new double[workArrays][0];
  }

  /** Starts a leg, whose {@link #state} and {@link #derivative} are set. Returns the first step. */
  double begin(Leg leg) {
    return leg.firstStep() > 0 ? leg.firstStep() : StepControl.first(state, derivative);
  }

  /** The step to try, given the one that accuracy allows and the time that remains. */
  double limit(double span, double remaining) {
    return span;
  }

  /**
   * Returns the error of one step, in units of the tolerance. If that is at most 1, {@link #next}
   * and {@link #nextDerivative} must be set.
   */
  abstract double attempt(OdeSystem system, double time, double end);

  /** The dense output of the step just accepted. */
  abstract Step step(double time, double end);

  @Override
  public final boolean advance(Leg leg, Step.Listener listener) {
    int size = leg.state().length;
    if (spare.length != size) {
      spare = new double[size];
      derivative = new double[size];
      nextDerivative = new double[size];
      work = new double[work.length][size];
    }
    state = leg.state();
    next = spare;
    double time = leg.from();
    leg.system().derivative(time, state, derivative);
    StepControl control = new StepControl(gains);
    for (double span = begin(leg); time < leg.to(); ) {
      span = limit(span, leg.to() - time);
      double end = StepControl.end(time, span, leg.to());
      if (!(end > time)) {
        throw StepControl.stalled();
      }
      double error = attempt(leg.system(), time, end);
      if (!(error <= 1)) {
        span = control.afterFailure(end - time, end, error);
        continue;
      }
      if (!listener.accept(step(time, end))) {
        return false;
      }
      swapEnds();
      span = control.afterSuccess(end - time, error);
      time = end;
    }
    System.arraycopy(state, 0, leg.state(), 0, size);
    return true;
  }

  private void swapEnds() {
    double[] used = state;
    state = next;
    next = used;
    used = derivative;
    derivative = nextDerivative;
    nextDerivative = used;
  }

  /** The same steps for any Hipparchus equations, with its handlers and events. Forwards only. */
  @Override
  public final ODEStateAndDerivative integrate(
      ExpandableODE equations, ODEState initial, double finalTime) {
    sanityChecks(initial, finalTime);
    if (finalTime < initial.getTime()) {
      throw new IllegalArgumentException(getName() + " integrates forwards only");
    }
    setStepStart(initIntegration(equations, initial, finalTime));
    setIsLastStep(false);
    Step.Listener handlers =
        step -> {
          setStepSize(step.span());
          setStepStart(acceptStep(StepInterpolator.of(step, equations.getMapper()), finalTime));
          return !isLastStep() && !resetOccurred();
        };
    while (!isLastStep() && getStepStart().getTime() < finalTime) {
      double from = getStepStart().getTime();
      double[] start = getStepStart().getCompleteState();
      advance(new Leg(new Equations(), from, finalTime, start, 0), handlers);
    }
    return getStepStart();
  }

  /** Hipparchus's equations give only their derivative, so the Jacobian is differenced. */
  private final class Equations implements OdeSystem {
    private final DifferenceJacobian jacobian = new DifferenceJacobian(this);

    @Override
    public void derivative(double time, double[] at, double[] out) {
      System.arraycopy(computeDerivatives(time, at), 0, out, 0, out.length);
    }

    @Override
    public boolean autonomous() {
      return false;
    }

    @Override
    public ShiftedSolver linearize(double time, double[] at) {
      return new ShiftedSolver(jacobian.at(time, at), null);
    }
  }
}
