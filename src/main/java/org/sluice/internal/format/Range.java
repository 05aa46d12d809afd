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
          case PROBABILITY -> value >= -1e-12 && value <= 1 + 1e-12;
          case WHOLE -> whole(value);
          case COUNT -> value >= 0 && whole(value);
          case SIZE -> value >= 0.5 && whole(value);
        };
  }

  private static boolean whole(double value) {
    return Math.abs(value - Math.rint(value)) < 1e-9 && Math.abs(value) < Queue.UNLIMITED;
  }
}
