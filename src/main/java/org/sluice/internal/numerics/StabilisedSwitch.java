package org.sluice.internal.numerics;

/**
 * Changes to Chebyshev steps and back, in a diffusive system. The two explicit methods are compared
 * by their evaluations, and one that lost waits twice as long each time.
 */
final class StabilisedSwitch implements Switch {
  private final ChebyshevStepper stabilised;
  private double stableStep;
  private boolean gaveUp;
  private long wait;
  private long patience = 8;
  private int losses;
  private int evidence;

  StabilisedSwitch(ChebyshevStepper stabilised) {
    this.stabilised = stabilised;
  }

  @Override
  public Stepper other() {
    return stabilised;
  }

  @Override
  public void begin(Stepper.Leg leg) {
    evidence = 0;
  }

  @Override
  public boolean turns(Step step, boolean stiff, int count, double work) {
    gaveUp = stiff;
    return stiff ? loses(step) : --wait <= 0 && count % 4 == 0 && mayWin(step);
  }

  @Override
  public double resume(double lastStep) {
    return gaveUp ? stableStep : lastStep;
  }

  private boolean loses(Step step) {
    boolean costlier = stabilised.stages() / step.span() > 6 / stableStep;
    losses = costlier ? losses + 1 : 0;
    if (losses < 6) {
      return false;
    }
    patience *= 2;
    wait = patience;
    return true;
  }

  private boolean mayWin(Step step) {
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
}
