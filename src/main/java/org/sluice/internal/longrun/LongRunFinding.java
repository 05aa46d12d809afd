package org.sluice.internal.longrun;

import org.sluice.internal.outcome.Finding;

/** What limits the meaning of a long-run state. */
public sealed interface LongRunFinding extends Finding {
  record RatesKeepChanging(double time, boolean polls) implements LongRunFinding {}

  enum Doubt implements LongRunFinding {
    MEASURES_ASSUME_LAST_RATES,
    STARTS_AT_POLLING_AVERAGE,
    STARTS_AT_CALM_OUTCOME,
    LATENESS_IS_ALL_OR_NONE,
    DISPATCH_SUITS_LONG_QUEUES,
    FLUID_MISSES_DEADLOCK,
    CONDITION_ON_APPROXIMATE_LONG_RUN,
    SWITCHES_SO_NO_EIGENVALUES,
    JACOBIAN_HOLDS_THE_PAST,
    ROUNDING_BY_ITS_SLOPE,
    EIGENVALUES_MAY_BE_MISSING
  }

  /** The schedules make their last change at this time, which is not before the end. */
  record RatesChangeLater(double time) implements LongRunFinding {}
}
