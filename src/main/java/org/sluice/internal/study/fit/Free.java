package org.sluice.internal.study.fit;

/**
 * A parameter to be fitted. A positive one is searched by its logarithm, which keeps it positive.
 *
 * @param low with {@code high}, its limits, which may be infinite
 */
public record Free(String name, double start, double low, double high) {
  /** Without limits, other starts lie within this factor of the guess. */
  private static final double SPREAD = 30;

  /** And the search stays within this logarithm of it. */
  private static final double FARTHEST = 14;

  public Free {
    start = Math.max(low, Math.min(high, start));
  }

  private boolean logarithmic() {
    return start > 0 && !(low < 0 && Double.isFinite(low));
  }

  private double unit() {
    return Double.isFinite(high - low) ? (high - low) / 4 : Math.max(1, Math.abs(start));
  }

  double value(double coordinate) {
    return Math.max(
        low,
        Math.min(high, logarithmic() ? start * Math.exp(coordinate) : start + unit() * coordinate));
  }

  private double coordinate(double value) {
    return logarithmic() ? Math.log(Math.max(0, value) / start) : (value - start) / unit();
  }

  /** The derivative of the value by the coordinate. */
  double scale(double coordinate) {
    return logarithmic() ? value(coordinate) : unit();
  }

  double least() {
    return Math.max(logarithmic() ? -FARTHEST : -Double.MAX_VALUE, coordinate(low));
  }

  double most() {
    return Math.min(logarithmic() ? FARTHEST : Double.MAX_VALUE, coordinate(high));
  }

  /** Another start, at a fraction of the range. */
  double along(double fraction) {
    double from =
        Double.isFinite(coordinate(low)) ? least() : Math.min(most(), 0) - Math.log(SPREAD);
    double to = Double.isFinite(high) ? most() : Math.max(least(), 0) + Math.log(SPREAD);
    return from + fraction * (to - from);
  }
}
