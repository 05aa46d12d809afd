package org.sluice.internal.plan;

import org.sluice.internal.outcome.Fault;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.MethodId;

/** What one run met that its reader should know. */
public sealed interface RunFinding extends Finding {
  record EndPicked(double until) implements RunFinding {}

  record NoSteadyState(Fault why) implements RunFinding {}

  record CompanionFailed(Fault why) implements RunFinding {}

  record CorrectionFitted(MethodId reference, double a, double b) implements RunFinding {}

  record SurelyBusyAdder(String queue) implements RunFinding {}

  enum Caveat implements RunFinding {
    STARTS_AT_POLLING_AVERAGE,
    STARTS_AT_CALM_OUTCOME,
    NO_COMPANION,
    TOO_MANY_QUEUES_FOR_DETAILS,
    FRACTIONAL_START,
    INITIAL_REPLACED,
    TOO_NOISY_TO_SETTLE,
    MISSES_PEAKS,
    MAY_MISS_PEAKS,
    SMOOTHING_IGNORED,
    TWO_MOMENTS,
    FIRINGS_CAPPED
  }
}
