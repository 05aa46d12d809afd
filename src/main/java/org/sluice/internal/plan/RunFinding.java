package org.sluice.internal.plan;

import org.sluice.internal.outcome.Fault;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.MethodId;

/** What one run met that its reader should know. */
public sealed interface RunFinding extends Finding {
  record EndPicked(double until) implements RunFinding {}

  record NoSteadyState(Fault why) implements RunFinding {}

  /** A default run left this method out, because it failed or would not be quick. */
  record GivenUp(MethodId method, Fault why) implements RunFinding {}

  record CorrectionFitted(MethodId reference, double a, double b) implements RunFinding {}

  /**
   * The peak of this queue's mean falls between two output times, of which {@code points} would be
   * far closer.
   */
  record PeakBetweenOutputs(String queue, double time, double points) implements RunFinding {}

  record SurelyBusyAdder(String queue) implements RunFinding {}

  record AccuracyMissed(double asked, Cause cause) implements RunFinding {
    public enum Cause {
      WORK,
      FIXED_RUNS,
      NO_SIMULATION,
      TOLERANCE
    }
  }

  /** What the accuracy that was asked for would take. */
  record TooManyRunsNeeded(double runs, double seconds) implements RunFinding {}

  /** {@code seconds} is about what the whole study would take by that method. */
  record BetterMethodTooExpensive(MethodId method, double error, double seconds)
      implements RunFinding {}

  enum Caveat implements RunFinding {
    TOO_MANY_QUEUES_FOR_DETAILS,
    FRACTIONAL_START,
    INITIAL_REPLACED,
    MAY_MISS_PEAKS,
    SMOOTHING_IGNORED,
    TWO_MOMENTS,
    LOG_AS_RATE,
    EXPONENTIAL_PATIENCE,
    JOURNEYS_NOT_ROUTED,
    UNFINISHED_CUSTOMERS,
    FIRINGS_CAPPED
  }

  /** The servers of a queue go to 0 for good, and leave customers who never give up. */
  record Stranded(String queue, double customers) implements RunFinding {}
}
