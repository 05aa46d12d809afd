package org.sluice.internal.closure;

/** A family of distributions with one member for each mean. */
interface DistributionFamily {
  /** Fills in the distribution with this mean; its tail begins at {@code head} or later. */
  void fit(double mean, int head, LengthDistribution distribution);

  /**
   * The geometric distribution of a single server, busy with probability z.
   *
   * <p>With variability v, the mean of the two squared coefficients of variation, z inverts the
   * Pollaczek-Khinchine mean {@code x = z + v z^2 / (1 - z)}. With smoothing a, {@code z = x / (a +
   * x)}.
   */
  record Geometric(double smoothing, double variability) implements DistributionFamily {
    @Override
    public void fit(double mean, int head, LengthDistribution distribution) {
      double z =
          variability == 1 || mean <= 0
              ? mean / (smoothing + Math.abs(mean))
              : 2 * mean / (1 + mean + Math.sqrt((1 - mean) * (1 - mean) + 4 * variability * mean));
      distribution.geometric(z, mean, head);
    }
  }
}
