package org.sluice.internal.numerics;

/** A rule for changing between the usual explicit stepper and one for stiff stretches. */
interface Switch {
  /** The stepper for stiff stretches. */
  Stepper other();

  /** Begins a stretch that one stepper takes, unless {@link #turns} ends it early. */
  void begin(Stepper.Leg leg);

  /**
   * Whether to change stepper after this step.
   *
   * @param stiff whether {@link #other} took it
   * @param count how many steps the leg has had
   * @param work what the step cost, with its listener
   */
  boolean turns(Step step, boolean stiff, int count, double work);

  /** The step with which to go on after a turn, given the last one. */
  double resume(double lastStep);
}
