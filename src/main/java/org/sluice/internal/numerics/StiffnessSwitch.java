package org.sluice.internal.numerics;

/** A rule for changing between Dormand-Prince steps and a stepper for stiff stretches. */
abstract class StiffnessSwitch {
  /** The explicit step at the last change, which stability and not accuracy was limiting. */
  double stableStep;

  /** How strongly the latest steps of this leg speak for a change. */
  int evidence;

  /** The stepper for stiff stretches. */
  abstract Stepper stepper();

  /**
   * Whether to change to {@link #stepper} after this Dormand-Prince step.
   *
   * @param count how many steps the leg has had
   * @param work what the step cost, with its listener
   */
  abstract boolean enters(Stepper.Leg leg, Step step, int count, double work);

  /** Whether to change back after this step of {@link #stepper}. */
  abstract boolean leaves(Stepper.Leg leg, Step step);
}
