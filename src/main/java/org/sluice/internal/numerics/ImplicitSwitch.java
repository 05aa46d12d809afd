package org.sluice.internal.numerics;

/**
 * Changes to the Rosenbrock method when stability, not accuracy, limits the step and many steps
 * remain, and back if its steps prove no longer. With fewer steps left, the change is a trial that
 * {@link ImplicitTrialBudget} must afford.
 */
final class ImplicitSwitch extends StiffnessSwitch {
  final ImplicitTrialBudget trials = new ImplicitTrialBudget();
  private final Stepper implicit;

  /** How many explicit steps are worth avoiding. */
  private double worthAvoiding;

  ImplicitSwitch(Tolerance tolerance) {
    implicit = new RosenbrockStepper(tolerance);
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
  boolean outOfReach(Stepper.Leg leg, Step step) {
    return leg.state().length > ImplicitTrialBudget.MAX_SIZE
        && leg.to() - step.to() < worthAvoiding * step.span();
  }

  @Override
  Stepper stepper() {
    return implicit;
  }

  @Override
  boolean enters(Stepper.Leg leg, Step step, int count, double work) {
    trials.explicitStep(work);
    double ahead = (leg.to() - step.to()) / step.span();
    boolean trial = ahead < worthAvoiding;
    if (count % 4 != 0 || (trial && !mayTry(leg, ahead))) {
      return false;
    }
    evidence = DormandPrince.stiffness(step) > 2 ? evidence + 2 : Math.max(0, evidence - 1);
    if (evidence < (trial ? 2 : 6) && (count < 5 * worthAvoiding || count % 1000 != 0)) {
      return false;
    }
    stableStep = step.span();
    if (leg.system().linearize(step.to(), step.end()) == null) {
      worthAvoiding = Double.POSITIVE_INFINITY;
      return false;
    }
    if (trial) {
      trials.begin(step.to(), work / step.span());
    }
    return true;
  }

  private boolean mayTry(Stepper.Leg leg, double ahead) {
    return ahead > ImplicitTrialBudget.MIN_STEPS
        && worthAvoiding < Double.POSITIVE_INFINITY
        && leg.system().autonomous()
        && trials.affordable();
  }

  @Override
  boolean leaves(Stepper.Leg leg, Step step) {
    evidence = step.span() < 3 * stableStep ? evidence + 1 : 0;
    if (evidence < 100 && !trials.lost(step.to(), leg.to())) {
      return false;
    }
    worthAvoiding *= trials.end(step.to()) ? 1 : 2;
    return true;
  }
}
