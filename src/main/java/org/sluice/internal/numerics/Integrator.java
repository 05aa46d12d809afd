package org.sluice.internal.numerics;

import java.util.LinkedHashSet;
import java.util.Set;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.LocalizedODEFormats;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/**
 * Advances a system through one smooth stretch after another, choosing the stepper as it goes.
 *
 * <p>It starts explicit, and a {@link Switch} says when to change.
 */
public final class Integrator {
  /** The nanoseconds of work in a step, besides the derivatives and the linear solves. */
  private static final double A_STEP = 6000;

  private static final double A_COMPONENT = 30;
  private static final double AN_IMPLICIT_COMPONENT = 300;

  private static final int SMALLEST_IN_PLACE = 32;

  /** A stretch of more Chebyshev steps than this is worth a Jacobian. */
  private static final double MAX_STABILISED = 300;

  /** {@code complaint} is the stepper's own. */
  public record Failed(double time, String complaint) implements Fault {}

  private final Stepper small;
  private final Stepper large;
  private final ImplicitSwitch implicit;
  private final StabilisedSwitch stabilised;
  private final Set<String> used = new LinkedHashSet<>();

  /** The rule whose stepper is in use; null while the steps are Dormand and Prince's. */
  private @Nullable Switch turned;

  private int size;
  private double lastStep;
  private double reached;
  private long steps;

  /**
   * {@code repeated} says that this is one of thousands of solves, where even small copies add up.
   */
  public Integrator(Tolerance tolerance, ParallelLoop loops, boolean repeated) {
    large = new InPlaceStepper(tolerance, loops);
    small = repeated ? large : new HipparchusStepper(tolerance, false);
    implicit = new ImplicitSwitch(tolerance);
    stabilised = new StabilisedSwitch(new ChebyshevStepper(tolerance, loops));
  }

  /** Turns implicit sooner, for a system whose fast terms are there by design. */
  public void expectStiffness() {
    implicit.expectStiffness();
  }

  /** The steppers used so far. */
  public String steppers() {
    return String.join(", then ", used);
  }

  public long steps() {
    return steps;
  }

  public boolean advance(
      OdeSystem system, double from, double to, double[] state, Step.Listener listener) {
    return advance(system, from, to, state, to - from, listener);
  }

  /** Leaves the final state in {@code state}, or returns false if the listener stopped it. */
  public boolean advance(
      OdeSystem system,
      double from,
      double to,
      double[] state,
      double longestStep,
      Step.Listener listener) {
    reached = from;
    if (!system.diffusive() && !staysTurned(system, from, to, state, longestStep)) {
      turned = null;
    }
    size = state.length;
    Headway headway = new Headway(from, to);
    try {
      while (to - reached > 4000 * Math.ulp(to)) {
        Stepper explicit = state.length < SMALLEST_IN_PLACE ? small : large;
        Stepper stepper = turned == null ? explicit : turned.other();
        used.add(stepper.name());
        double first = Math.min(lastStep, Math.min(longestStep, to - reached));
        Stepper.Leg leg = new Stepper.Leg(system, reached, to, state, first, longestStep);
        implicit.begin(leg);
        stabilised.begin(leg);
        WaitOptions watch = new WaitOptions(leg, headway, listener);
        if (stepper.advance(leg, watch)) {
          return true;
        }
        if (watch.stopped) {
          return false;
        }
      }
    } catch (MathRuntimeException | ArithmeticException e) {
      throw new Failure(new Failed(reached, complaint(e)));
    } finally {
      if (implicit.endsVenture(reached)) {
        turned = null;
        lastStep = implicit.resume(lastStep);
      }
    }
    return reached >= to || sliver(system, to, state, listener);
  }

  private static String complaint(RuntimeException failure) {
    boolean stalled =
        failure instanceof MathRuntimeException known
            && known.getSpecifier()
                == LocalizedODEFormats.MINIMAL_STEPSIZE_REACHED_DURING_INTEGRATION;
    return String.valueOf((stalled ? StepControl.stalled() : failure).getMessage());
  }

  /** Whether the last stretch's stepper for stiffness also suits this one. */
  private boolean staysTurned(
      OdeSystem system, double from, double to, double[] state, double longestStep) {
    if (turned == stabilised) {
      return to - from < MAX_STABILISED * lastStep;
    }
    // A system that has grown may have lost its stiff form.
    return turned != null
        && implicit.longEnough(Math.min(to - from, 100 * longestStep))
        && (state.length == size || system.linearize(from, state) != null);
  }

  /** One Euler step over a stretch too short for Hipparchus to accept. */
  private boolean sliver(OdeSystem system, double to, double[] state, Step.Listener listener) {
    double[] start = state.clone();
    double[] derivative = new double[state.length];
    system.derivative(reached, state, derivative);
    Doubles.addMultiple(state, to - reached, derivative);
    return listener.accept(Step.cubic(reached, to, start, state, derivative, derivative));
  }

  /** Passes steps on, and stops the stepper when the other kind would do better. */
  private final class WaitOptions implements Step.Listener {
    final Stepper.Leg leg;
    final Headway headway;
    final Step.Listener listener;
    boolean stopped;
    int count;
    double spent = Work.spent();

    WaitOptions(Stepper.Leg leg, Headway headway, Step.Listener listener) {
      this.leg = leg;
      this.headway = headway;
      this.listener = listener;
    }

    @Override
    public boolean accept(Step step) {
      steps++;
      Work.spend(A_STEP + size * (turned == implicit ? AN_IMPLICIT_COMPONENT : A_COMPONENT));
      // A step that the end cut short says little of how long the next may be.
      if (step.to() < leg.to()) {
        lastStep = step.span();
      } else if (count == 0) {
        lastStep = Math.max(step.span(), lastStep);
      }
      count++;
      reached = step.to();
      headway.reached(reached);
      stopped = !listener.accept(step);
      double work = Work.spent() - spent;
      spent += work;
      Switch rule = turned == null ? ruleAfter(step) : turned;
      if (stopped || !rule.turns(step, turned != null, count, work)) {
        return !stopped;
      }
      turned = turned == null ? rule : null;
      lastStep = rule.resume(lastStep);
      System.arraycopy(step.end(), 0, leg.state(), 0, size);
      return false;
    }

    private Switch ruleAfter(Step step) {
      return leg.system().diffusive() || implicit.outOfReach(leg, step) ? stabilised : implicit;
    }
  }
}
