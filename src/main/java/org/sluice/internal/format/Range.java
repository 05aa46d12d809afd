package org.sluice.internal.format;

import org.sluice.internal.model.Queue;

/** The values that a number in a model may take. */
enum Range {
  ANY("a finite number"),
  RATE("0 or more"),
  POSITIVE("above 0"),
  PROBABILITY("from 0 to 1"),
  WHOLE("a whole number smaller than a billion"),
  COUNT("a whole number from 0 to below a billion"),
  SIZE("a whole number from 1 to below a billion");

  /** How far rounding may take a probability outside 0..1, and a count off a whole number. */
  private static final double PROBABILITY_SLACK = 1e-12;

  private static final double WHOLE_SLACK = 1e-9;

  final String words;

  Range(String words) {
    this.words = words;
  }

  boolean allows(double value) {
    return Double.isFinite(value)
        && switch (this) {
          case ANY -> true;
          case RATE -> value >= 0;
          case POSITIVE -> value > 0;
          case PROBABILITY -> value >= -PROBABILITY_SLACK && value <= 1 + PROBABILITY_SLACK;
          case WHOLE -> whole(value);
          case COUNT -> value >= 0 && whole(value);
          case SIZE -> value >= 0.5 && whole(value);
        };
  }

  boolean whole() {
    return this == WHOLE || this == COUNT || this == SIZE;
  }

  /** An allowed value without its rounding error. */
  double tidy(double value) {
    if (this == PROBABILITY) {
      return Math.max(0, Math.min(1, value));
    }
    return (whole() ? Math.rint(value) : value) + 0.0;
  }

  private static boolean whole(double value) {
    return Math.abs(value - Math.rint(value)) < WHOLE_SLACK && Math.abs(value) < Queue.UNLIMITED;
  }
}
