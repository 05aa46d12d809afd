package org.sluice.internal.model;

/**
 * A kind of shift that a roster may use.
 *
 * @param starts when it may begin; empty for the start of any interval
 * @param daily whether those times come again every day
 * @param rest the length of its break
 * @param restAfter the time from its start to its break; NaN for the middle
 * @param cost NaN for its length
 */
public record Shift(
    String name,
    double length,
    double[] starts,
    boolean daily,
    double rest,
    double restAfter,
    double cost) {
  public static Shift lasting(double length) {
    return new Shift("", length, new double[0], false, 0, Double.NaN, Double.NaN);
  }
}
