package org.sluice.internal.numerics;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Changes to the Rosenbrock method when stability, not accuracy, limits the step and many steps
 * remain, and back if that takes steps no longer.
 */
final class ImplicitSwitch implements Switch {
  private final Stepper implicit;
  private final ImplicitTrialBudget trialBudget = new ImplicitTrialBudget();

  /** How many explicit steps are worth avoiding. */
  private double worthAvoiding;

  private Stepper.@Nullable Leg leg;
  private double stableStep;
  private boolean ventureLost;
  private int evidence;

  ImplicitSwitch(Tolerance tolerance) {
    implicit = new HipparchusStepper(tolerance, true);
    worthAvoiding = worthAvoiding(tolerance);
  }

  /** A method of order 4 needs about tolerance^(-1/4) steps of its own. */
  static double worthAvoiding(Tolerance tolerance) {
    return 32 * Math.pow(tolerance.relative(), -0.25);
  }

  void expectStiffness() {
    worthAvoiding /= 16;
  }

  /** Whether a stretch of this length is worth beginning with implicit steps. */
  boolean longEnough(double span) {
    return span > 0.3 * worthAvoiding * stableStep;
  }

  /** Whether too few steps like this one remain to pay for the Jacobian of so large a system. */
  boolean outOfReach(Stepper.Leg now, Step step) {
    return now.state().length > ImplicitTrialBudget.LARGEST
        && now.to() - step.to() < worthAvoiding * step.span();
  }

  /** Ends any venture at the end of a stretch, and says whether there was one. */
  boolean endsVenture(double time) {
    ventureLost = trialBudget.end(time);
    return ventureLost;
  }

  @Override
  public Stepper other() {
    return implicit;
  }

  @Override
  public void begin(Stepper.Leg next) {
    leg = next;
    evidence = 0;
    ventureLost = false;
  }

  @Override
  public boolean turns(Step step, boolean stiff, int count, double work) {
    if (stiff) {
      return tooSlow(requireNonNull(leg), step);
    }
    trialBudget.explicitStep(work);
    return count % 4 == 0 && tooStiff(requireNonNull(leg), step, count, work);
  }

  @Override
  public double resume(double lastStep) {
    return ventureLost ? stableStep : lastStep;
  }

  private boolean tooStiff(Stepper.Leg now, Step step, int count, double work) {
    double ahead = (now.to() - step.to()) / step.span();
    boolean venture = ahead < worthAvoiding;
    if (now.longestStep() < 10 * step.span() || (venture && !mayVenture(now, ahead))) {
      return false;
    }
    evidence = DormandPrince.stiffness(step) > 2 ? evidence + 2 : Math.max(0, evidence - 1);
    if (evidence < (venture ? 2 : 6) && (count < 5 * worthAvoiding || count % 1000 != 0)) {
      return false;
    }
    stableStep = step.span();
    if (now.system().linearize(step.to(), step.end()) == null) {
      worthAvoiding = Double.POSITIVE_INFINITY;
      return false;
    }
    if (venture) {
      trialBudget.begin(step.to(), work / step.span());
    }
    return true;
  }

  private boolean mayVenture(Stepper.Leg now, double ahead) {
    return ahead > ImplicitTrialBudget.MIN_STEPS
        && worthAvoiding < Double.POSITIVE_INFINITY
        && now.system().autonomous()
        && trialBudget.affordable();
  }

  private boolean tooSlow(Stepper.Leg now, Step step) {
    if (trialBudget.lost(step.to(), now.to())) {
      return endsVenture(step.to());
    }
    evidence = step.span() < 3 * stableStep ? evidence + 1 : 0;
    if (evidence < 100) {
      return false;
    }
    worthAvoiding *= trialBudget.end(step.to()) ? 1 : 2;
    return true;
  }
}
