package org.sluice.internal.numerics;

/**
 * Changes to Chebyshev steps and back, in a diffusive system. The two explicit methods are compared
 * by their evaluations, and the Chebyshev method waits twice as long after each defeat.
 */
final class StabilisedSwitch extends StiffnessSwitch {
  private final ChebyshevStepper stabilised;
  private long wait;
  private long patience = 8;
  private int losses;

  StabilisedSwitch(ChebyshevStepper stabilised) {
    this.stabilised = stabilised;
  }

  @Override
  Stepper stepper() {
    return stabilised;
  }

  @Override
  boolean enters(Stepper.Leg leg, Step step, int count, double work) {
    if (--wait > 0 || count % 4 != 0) {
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

  @Override
  boolean leaves(Stepper.Leg leg, Step step) {
    boolean costlier = stabilised.stages() / step.span() > 6 / stableStep;
    losses = costlier ? losses + 1 : 0;
    if (losses < 6) {
      return false;
    }
    patience *= 2;
    wait = patience;
    return true;
  }
}
