package org.sluice.internal.ode;

import java.util.LinkedHashSet;
import java.util.Set;
import org.hipparchus.exception.MathRuntimeException;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/**
 * Advances a system through one smooth stretch after another, choosing the stepper as it goes.
 *
 * <p>It starts explicit. When stability, not accuracy, limits the step and many steps remain, it
 * turns to the Rosenbrock method, and it turns back if that takes steps no longer.
 */
public final class Integrator {
  /** The nanoseconds of work in a step, besides the derivatives and the linear solves. */
  private static final double A_STEP = 6000;

  private static final double A_COMPONENT = 30;
  private static final double AN_IMPLICIT_COMPONENT = 300;

  private static final int SMALLEST_IN_PLACE = 32;

  /** {@code complaint} is the stepper's own. */
  public record Failed(double time, String complaint) implements Fault {}

  private final Stepper small;
  private final Stepper large;
  private final Stepper stiff;
  private final ChebyshevStepper stabilised;
  private final Set<String> used = new LinkedHashSet<>();

  /** How many explicit steps are worth avoiding; a method of order 4 needs tolerance^(-1/4). */
  private double worthAvoiding;

  private final Ventures ventures = new Ventures();
  private boolean implicit;
  private int size;
  private double stableStep;
  private double lastStep;
  private double reached;
  private long steps;
  private long retryAt;
  private long patience = 8;
  private int losses;

  /**
   * {@code repeated} says that this is one of thousands of solves, where even small copies add up.
   */
  public Integrator(Tolerance tolerance, ParallelLoop loops, boolean repeated) {
    large = new InPlaceStepper(tolerance, loops);
    small = repeated ? large : new HipparchusStepper(tolerance, false);
    stiff = new HipparchusStepper(tolerance, true);
    stabilised = new ChebyshevStepper(tolerance, loops);
    worthAvoiding = worthAvoiding(tolerance);
  }

  static double worthAvoiding(Tolerance tolerance) {
    return 32 * Math.pow(tolerance.relative(), -0.25);
  }

  /** Turns implicit sooner, for a system whose fast terms are there by design. */
  public void expectStiffness() {
    worthAvoiding /= 16;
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
    if (!system.diffusive()) {
      implicit &= Math.min(to - from, 100 * longestStep) > 0.3 * worthAvoiding * stableStep;
      // A system that has grown may have lost its stiff form.
      implicit = implicit && (state.length == size || system.linearize(from, state) != null);
    }
    size = state.length;
    try {
      while (to - reached > 4000 * Math.ulp(to)) {
        Stepper explicit = state.length < SMALLEST_IN_PLACE ? small : large;
        Stepper stepper = !implicit ? explicit : system.diffusive() ? stabilised : stiff;
        used.add(stepper.name());
        Watch watch = new Watch(system, to, state, longestStep, listener);
        double first = Math.min(lastStep, Math.min(longestStep, to - reached));
        if (stepper.advance(
            new Stepper.Leg(system, reached, to, state, first, longestStep), watch)) {
          return true;
        }
        if (watch.stopped) {
          return false;
        }
      }
    } catch (MathRuntimeException | ArithmeticException e) {
      throw new Failure(new Failed(reached, String.valueOf(e.getMessage())));
    } finally {
      if (ventures.end(reached)) {
        implicit = false;
        lastStep = stableStep;
      }
    }
    return reached >= to || sliver(system, to, state, listener);
  }

  /** One Euler step over a stretch too short for Hipparchus to accept. */
  private boolean sliver(OdeSystem system, double to, double[] state, Step.Listener listener) {
    double[] start = state.clone();
    double[] slope = new double[state.length];
    system.derivative(reached, state, slope);
    Doubles.addMultiple(state, to - reached, slope);
    return listener.accept(Step.cubic(reached, to, start, state, slope, slope));
  }

  /** Passes steps on, and stops the stepper when the other kind would do better. */
  private final class Watch implements Step.Listener {
    final OdeSystem system;
    final double to;
    final double[] state;
    final double longestStep;
    final Step.Listener listener;
    boolean stopped;
    int count;
    int evidence;
    double spent = Work.spent();

    /** The work of the last step, with that of its listener. */
    double work;

    Watch(OdeSystem system, double to, double[] state, double longestStep, Step.Listener listener) {
      this.system = system;
      this.to = to;
      this.state = state;
      this.longestStep = longestStep;
      this.listener = listener;
    }

    @Override
    public boolean accept(Step step) {
      steps++;
      Work.spend(
          A_STEP
              + state.length
                  * (implicit && !system.diffusive() ? AN_IMPLICIT_COMPONENT : A_COMPONENT));
      lastStep =
          step.to() < to || count == 0
              ? Math.max(step.span(), step.to() < to ? 0 : lastStep)
              : lastStep;
      count++;
      reached = step.to();
      stopped = !listener.accept(step);
      work = Work.spent() - spent;
      spent += work;
      if (!implicit) {
        ventures.explicitStep(work);
      }
      if (stopped
          || !(system.diffusive() ? otherPays(step) : implicit ? tooSlow(step) : tooStiff(step))) {
        return !stopped;
      }
      implicit = !implicit;
      System.arraycopy(step.end(), 0, state, 0, state.length);
      return false;
    }

    /**
     * The two explicit methods are compared by their evaluations; one that lost waits longer each
     * time.
     */
    private boolean otherPays(Step step) {
      if (implicit) {
        boolean dearer = stabilised.stages() / step.span() > 6 / stableStep;
        losses = dearer ? losses + 1 : 0;
        if (losses < 6) {
          return false;
        }
        lastStep = stableStep;
        patience *= 2;
        retryAt = steps + patience;
        return true;
      }
      if (steps < retryAt || count % 4 != 0) {
        return false;
      }
      double stiffness = DormandPrince.stiffness(step);
      evidence = stiffness > 2.5 ? evidence + 1 : 0;
      if (evidence < 2) {
        return false;
      }
      stableStep = step.span();
      stabilised.expect(1.2 * Math.max(stiffness, 3.3) / stableStep);
      losses = 0;
      return true;
    }

    private boolean tooStiff(Step step) {
      double ahead = (to - reached) / step.span();
      boolean venture = ahead < worthAvoiding;
      if (count % 4 != 0 || longestStep < 10 * step.span() || (venture && !mayVenture(ahead))) {
        return false;
      }
      evidence = DormandPrince.stiffness(step) > 2 ? evidence + 2 : Math.max(0, evidence - 1);
      if (evidence < (venture ? 2 : 6) && (count < 5 * worthAvoiding || count % 1000 != 0)) {
        return false;
      }
      stableStep = step.span();
      if (system.linearize(reached, step.end()) == null) {
        worthAvoiding = Double.POSITIVE_INFINITY;
        return false;
      }
      if (venture) {
        ventures.begin(reached, work / step.span());
      }
      return true;
    }

    private boolean mayVenture(double ahead) {
      return ahead > Ventures.FEWEST_STEPS
          && worthAvoiding < Double.POSITIVE_INFINITY
          && system.autonomous()
          && ventures.affordable(state.length);
    }

    private boolean tooSlow(Step step) {
      if (ventures.lost(reached, to)) {
        lastStep = stableStep;
        return ventures.end(reached);
      }
      evidence = step.span() < 3 * stableStep ? evidence + 1 : 0;
      if (evidence < 100) {
        return false;
      }
      worthAvoiding *= ventures.end(reached) ? 1 : 2;
      return true;
    }
  }
}
