package org.sluice.internal.methods.moments;

import java.util.Map;
import org.sluice.internal.numerics.Circuit;

/**
 * A random quantity, as the moment equations know it: its mean, and its regression on the counts.
 * Every number in it is a value of the circuit.
 *
 * @param slopes for each node x, the coefficient of x in the regression
 * @param residuals for a few nodes, the covariance with it that the regression misses
 */
record Variate(int mean, Map<Integer, Integer> slopes, Map<Integer, Integer> residuals) {
  static final Variate ONE = certain(Circuit.ONE);

  static Variate certain(int value) {
    return new Variate(value, Map.of(), Map.of());
  }

  static Variate of(int mean, int node) {
    return new Variate(mean, Map.of(node, Circuit.ONE), Map.of());
  }

  /** The same fluctuations about another mean. */
  Variate about(int newMean) {
    return new Variate(newMean, slopes, residuals);
  }
}
