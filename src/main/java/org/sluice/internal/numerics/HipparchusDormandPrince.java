package org.sluice.internal.numerics;

import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.EquationsMapper;
import org.hipparchus.ode.LocalizedODEFormats;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;
import org.hipparchus.ode.nonstiff.interpolators.DormandPrince54StateInterpolator;
import org.sluice.internal.util.Doubles;

/** Hipparchus's own Dormand-Prince 5(4) pair, with its steps given as {@link Step}s. */
final class HipparchusDormandPrince extends DormandPrince54Integrator implements Stepper {
  /** Hipparchus's steps may be too short to move the time; a jump needs only a few such steps. */
  private static final int MAX_IDLE_STEPS = 1000;

  /** Hipparchus stops early only at an event, and its search for events can hang; this does not. */
  private static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;

    Stop() {
      super(null, null, false, false);
    }
  }

  private record Equation(OdeSystem system, int size) implements OrdinaryDifferentialEquation {
    @Override
    public int getDimension() {
      return size;
    }

    @Override
    public double[] computeDerivatives(double time, double[] state) {
      double[] out = new double[size];
      system.derivative(time, state, out);
      return out;
    }
  }

  private final Tolerance tolerance;
  private double[][] stages = {};
  private int idleSteps;

  HipparchusDormandPrince(Tolerance tolerance) {
    super(0, Double.POSITIVE_INFINITY, tolerance.absolute(), tolerance.relative());
    this.tolerance = tolerance;
  }

  @Override
  public String getName() {
    return "Dormand-Prince 5(4)";
  }

  /** Keeps each step's stages, which Hipparchus's interpolator hides. */
  @Override
  protected DormandPrince54StateInterpolator createInterpolator(
      boolean forward,
      double[][] yDotK,
      ODEStateAndDerivative before,
      ODEStateAndDerivative after,
      EquationsMapper mapper) {
    stages = yDotK;
    return super.createInterpolator(forward, yDotK, before, after, mapper);
  }

  @Override
  public boolean advance(Leg leg, Step.Listener listener) {
    double shortest = Math.max(2 * Math.ulp(leg.from()), Doubles.TINY * Doubles.TINY);
    double longest = leg.to() - leg.from();
    setStepSizeControl(shortest, longest, tolerance.absolute(), tolerance.relative());
    setInitialStepSize(leg.firstStep());
    addStepHandler(step -> tell(step.getPreviousState(), step.getCurrentState(), listener));
    double[] state = leg.state();
    try {
      Equation equation = new Equation(leg.system(), state.length);
      ODEState end = integrate(equation, new ODEState(leg.from(), state), leg.to());
      System.arraycopy(end.getPrimaryState(), 0, state, 0, state.length);
      return true;
    } catch (Stop stop) {
      return false;
    } catch (MathRuntimeException e) {
      boolean stalled =
          e.getSpecifier() == LocalizedODEFormats.MINIMAL_STEPSIZE_REACHED_DURING_INTEGRATION;
      throw stalled ? StepControl.stalled() : e;
    } finally {
      clearStepHandlers();
    }
  }

  private void tell(ODEState start, ODEState end, Step.Listener listener) {
    Step step =
        DormandPrince.step(
            start.getTime(), end.getTime(), start.getPrimaryState(), end.getPrimaryState(), stages);
    idleSteps = step.span() > 0 ? 0 : idleSteps + 1;
    if (idleSteps > MAX_IDLE_STEPS) {
      throw StepControl.stalled();
    }
    if (step.span() > 0 && !listener.accept(step)) {
      throw new Stop();
    }
  }
}
