package org.sluice.internal.numerics;

/** One way of advancing a system. */
interface Stepper {
  /** What a stepper is to do. It leaves the final state in {@code state}, unless it is stopped. */
  record Leg(
      OdeSystem system,
      double from,
      double to,
      double[] state,
      double firstStep,
      double longestStep) {}

  String name();

  /** Returns false if the listener stopped it. */
  boolean advance(Leg leg, Step.Listener listener);
}
