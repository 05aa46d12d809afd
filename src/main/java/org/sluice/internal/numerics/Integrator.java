package org.sluice.internal.numerics;

import java.util.LinkedHashSet;
import java.util.Set;
import org.hipparchus.exception.MathRuntimeException;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/**
 * Advances a system through one smooth stretch after another, choosing the stepper as it goes.
 *
 * <p>Constant forward equations start with {@link Uniformization}, and all others with
 * Dormand-Prince steps. A {@link StiffnessSwitch} says when to change.
 */
public final class Integrator {
  /** The nanoseconds of work in a step, besides the derivatives and the linear solves. */
  private static final double A_STEP = 6000;

  private static final double A_COMPONENT = 30;
  private static final double AN_IMPLICIT_COMPONENT = 300;

  /** From this size, a long run on Hipparchus's own Dormand-Prince took 17 to 30% longer. */
  private static final int SMALLEST_IN_PLACE = 32;

  /** A stretch of more Chebyshev steps than this is worth a Jacobian. */
  private static final double MAX_STABILISED = 300;

  /** {@code complaint} is the stepper's own. */
  public record Failed(double time, String complaint) implements Fault {}

  private final Stepper small;
  private final Stepper large;
  private final Uniformization uniformization;
  private final ImplicitSwitch implicit;
  private final StabilisedSwitch stabilised;
  private final Set<String> used = new LinkedHashSet<>();

  /** The rule whose stepper is in use; null while the steps are Dormand and Prince's. */
  private @Nullable StiffnessSwitch stiff;

  /** The end of the last stretch that was too stiff for uniformization. */
  private double tooStiffUntil = Double.NaN;

  private int size;
  private double lastStep;
  private double reached;
  private long steps;
  private boolean stopped;

  /**
   * {@code repeated} says that there will be thousands of solves or steps with a cheap derivative.
   * Hipparchus's copies then make even a small system a quarter slower, or more.
   */
  public Integrator(Tolerance tolerance, ParallelLoop loops, boolean repeated) {
    large = new DormandPrince(tolerance, loops);
    small = repeated ? large : new HipparchusDormandPrince(tolerance);
    uniformization = new Uniformization(tolerance);
    implicit = new ImplicitSwitch(tolerance);
    stabilised = new StabilisedSwitch(new ChebyshevStepper(tolerance, loops));
  }

  /** Turns implicit sooner, for a system whose fast terms are there by design. */
  public void expectStiffness() {
    implicit.expectStiffness();
  }

  /**
   * Takes implicit steps throughout, for a system whose linear solves cost no more than its
   * derivative.
   */
  public Integrator implicitOnly() {
    stiff = implicit;
    return this;
  }

  /** The steppers used so far. */
  public String steppers() {
    return String.join(", then ", used);
  }

  public long steps() {
    return steps;
  }

  /** Leaves the final state in {@code state}, or returns false if the listener stopped it. */
  public boolean advance(
      OdeSystem system, double from, double to, double[] state, Step.Listener listener) {
    reached = from;
    stopped = false;
    try {
      Generator q = to == tooStiffUntil ? null : system.generator(state);
      if (q != null) {
        uniformize(new Stepper.Leg(q, from, to, state, 0), listener);
      }
      if (!stopped && reached < to) {
        step(system, to, state, listener);
      }
      return !stopped;
    } catch (MathRuntimeException | ArithmeticException e) {
      throw new Failure(new Failed(reached, String.valueOf(e.getMessage())));
    } finally {
      if (implicit.trials.end(reached)) {
        stiff = null;
        lastStep = implicit.stableStep;
      }
    }
  }

  private void uniformize(Stepper.Leg leg, Step.Listener listener) {
    used.add(uniformization.getName());
    uniformization.advance(
        leg,
        step -> {
          tell(step, listener);
          if (!stopped && uniformization.stiff()) {
            tooStiffUntil = leg.to();
            return handOver(step, leg);
          }
          return !stopped;
        });
  }

  /** Goes on from the time reached, with one leg for each change of stepper. */
  private void step(OdeSystem system, double to, double[] state, Step.Listener listener) {
    if (!system.diffusive() && !staysStiff(system, to, state)) {
      stiff = null;
    }
    size = state.length;
    ProgressGuard guard = new ProgressGuard(reached, to);
    while (!stopped && to - reached > 4000 * Math.ulp(to)) {
      Stepper explicit = size < SMALLEST_IN_PLACE ? small : large;
      Stepper stepper = stiff == null ? explicit : stiff.stepper();
      used.add(stepper.getName());

      Stepper.Leg leg =
          new Stepper.Leg(system, reached, to, state, Math.min(lastStep, to - reached));
      implicit.evidence = 0;
      stabilised.evidence = 0;
      if (stepper.advance(leg, new Monitor(leg, guard, listener))) {
        return;
      }
    }
    if (!stopped && reached < to) {
      // One Euler step over a stretch too short for Hipparchus to accept.
      double[] start = state.clone();
      double[] derivative = new double[size];
      system.derivative(reached, state, derivative);
      Doubles.addMultiple(state, to - reached, derivative);
      stopped = !listener.accept(Step.cubic(reached, to, start, state, derivative, derivative));
    }
  }

  /** Whether the last stretch's stepper for stiffness also suits this one. */
  private boolean staysStiff(OdeSystem system, double to, double[] state) {
    if (stiff == stabilised) {
      return to - reached < MAX_STABILISED * lastStep;
    }
    // A system that has grown may have lost its stiff form.
    return stiff != null
        && implicit.longEnough(to - reached)
        && (state.length == size || system.linearize(reached, state) != null);
  }

  private void tell(Step step, Step.Listener listener) {
    steps++;
    reached = step.to();
    stopped = !listener.accept(step);
  }

  /** Stops a stepper, and leaves its state for the next one. */
  private static boolean handOver(Step step, Stepper.Leg leg) {
    System.arraycopy(step.end(), 0, leg.state(), 0, leg.state().length);
    return false;
  }

  /** Passes steps on, and stops the stepper when the other kind would do better. */
  private final class Monitor implements Step.Listener {
    final Stepper.Leg leg;
    final ProgressGuard guard;
    final Step.Listener listener;
    int count;
    double spent = Work.spent();

    Monitor(Stepper.Leg leg, ProgressGuard guard, Step.Listener listener) {
      this.leg = leg;
      this.guard = guard;
      this.listener = listener;
    }

    @Override
    public boolean accept(Step step) {
      Work.spend(A_STEP + size * (stiff == implicit ? AN_IMPLICIT_COMPONENT : A_COMPONENT));
      // A step that the end cut short says little of how long the next may be.
      if (step.to() < leg.to()) {
        lastStep = step.span();
      } else if (count == 0) {
        lastStep = Math.max(step.span(), lastStep);
      }
      count++;
      guard.reached(step.to());
      tell(step, listener);
      double work = Work.spent() - spent;
      spent += work;
      StiffnessSwitch rule = stiff == null ? ruleAfter(step) : stiff;
      if (stopped
          || !(stiff == null ? rule.enters(leg, step, count, work) : rule.leaves(leg, step))) {
        return !stopped;
      }
      stiff = stiff == null ? rule : null;
      lastStep = rule.stableStep;
      return handOver(step, leg);
    }

    private StiffnessSwitch ruleAfter(Step step) {
      return leg.system().diffusive() || implicit.outOfReach(leg, step) ? stabilised : implicit;
    }
  }
}
