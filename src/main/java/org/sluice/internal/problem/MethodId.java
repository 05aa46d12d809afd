package org.sluice.internal.problem;

import java.util.Locale;

/** The ladder of methods, from the least accurate to the most. */
public enum MethodId {
  FLUID,
  CORRECTED,
  MOMENTS,
  MARGINAL,
  PAIR,
  SIMULATION,
  EXACT;

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether it follows only one mean for each queue. */
  public boolean meansOnly() {
    return this == FLUID || this == CORRECTED;
  }
}
