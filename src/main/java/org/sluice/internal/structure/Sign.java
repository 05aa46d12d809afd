package org.sluice.internal.structure;

import org.sluice.internal.expression.Interval;

/** How a longer queue moves another queue's drift, over all states and times. */
public enum Sign {
  NONE("0"),
  POSITIVE("+"),
  NEGATIVE("-"),
  MIXED("mixed"),
  UNKNOWN("unknown");

  private final String word;

  Sign(String word) {
    this.word = word;
  }

  public String word() {
    return word;
  }

  /** The sign of values that fill the bounds or, unless {@code attained}, only lie inside them. */
  static Sign of(Interval bounds, double rounding, boolean attained) {
    boolean rises = bounds.high() > rounding;
    boolean falls = bounds.low() < -rounding;
    if (rises && falls) {
      return attained ? MIXED : UNKNOWN;
    }
    if (rises) {
      return POSITIVE;
    }
    return falls ? NEGATIVE : NONE;
  }

  /** The sign of a sum of the two, with weights that are positive but not known. */
  Sign plus(Sign other) {
    if (this == NONE || other == NONE) {
      return this == NONE ? other : this;
    }
    return this == other && this != MIXED ? this : UNKNOWN;
  }
}
