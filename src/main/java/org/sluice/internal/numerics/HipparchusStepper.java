package org.sluice.internal.numerics;

import org.hipparchus.ode.EquationsMapper;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.AdaptiveStepsizeIntegrator;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;
import org.hipparchus.ode.nonstiff.interpolators.DormandPrince54StateInterpolator;
import org.hipparchus.ode.sampling.ODEStateInterpolator;
import org.sluice.internal.util.Doubles;

/**
 * Runs a Hipparchus integrator: its own Dormand-Prince pair, or our {@link RosenbrockIntegrator}.
 */
record HipparchusStepper(Tolerance tolerance, boolean stiff) implements Stepper {
  /** Hipparchus's explicit steps may be too short to move the time; a jump needs only a few. */
  private static final int MAX_IDLE_STEPS = 1000;

  /** Hipparchus stops early only at an event, and its search for events can hang; this does not. */
  private static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;

    Stop() {
      super(null, null, false, false);
    }
  }

  /** Keeps each step's stages, which Hipparchus's interpolator hides. */
  private static final class Explicit extends DormandPrince54Integrator {
    double[][] stages = new double[0][];

    Explicit(double shortest, double longest, Tolerance tolerance) {
      super(shortest, longest, tolerance.absolute(), tolerance.relative());
    }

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

    Step step(ODEStateInterpolator interpolator) {
      ODEStateAndDerivative before = interpolator.getPreviousState();
      ODEStateAndDerivative after = interpolator.getCurrentState();
      return DormandPrince.step(
          before.getTime(),
          after.getTime(),
          before.getPrimaryState(),
          after.getPrimaryState(),
          stages);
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

  @Override
  public String name() {
    return stiff ? RosenbrockIntegrator.NAME : "Dormand-Prince 5(4)";
  }

  @Override
  public boolean advance(Leg leg, Step.Listener listener) {
    double shortest = Math.max(2 * Math.ulp(leg.from()), Doubles.TINY * Doubles.TINY);
    AdaptiveStepsizeIntegrator integrator =
        stiff
            ? new RosenbrockIntegrator(leg.system(), shortest, leg.longestStep(), tolerance)
            : new Explicit(shortest, leg.longestStep(), tolerance);
    integrator.setInitialStepSize(leg.firstStep());
    int[] idle = {0};
    integrator.addStepHandler(
        interpolator -> {
          Step step =
              integrator instanceof Explicit explicit
                  ? explicit.step(interpolator)
                  : ((RosenbrockInterpolator) interpolator).step();
          idle[0] = step.span() > 0 ? 0 : idle[0] + 1;
          if (idle[0] > MAX_IDLE_STEPS) {
            throw StepControl.stalled();
          }
          if (step.span() > 0 && !listener.accept(step)) {
            throw new Stop();
          }
        });
    double[] state = leg.state();
    try {
      ODEState end =
          integrator.integrate(
              new Equation(leg.system(), state.length), new ODEState(leg.from(), state), leg.to());
      System.arraycopy(end.getPrimaryState(), 0, state, 0, state.length);
      return true;
    } catch (Stop stop) {
      return false;
    }
  }
}
