package org.sluice.internal.methods.moments;

import java.util.Map;
import org.sluice.internal.numerics.Circuit;

/**
 * A random quantity, as the moment equations know it: its mean, and its regression on the nodes.
 * Every number in it is a value of the circuit.
 *
 * @param slopes for each node, its coefficient in the regression
 */
record Variate(int mean, Map<Integer, Integer> slopes) {
  static final Variate ONE = certain(Circuit.ONE);

  static Variate certain(int value) {
    return new Variate(value, Map.of());
  }

  static Variate of(int mean, int node) {
    return new Variate(mean, Map.of(node, Circuit.ONE));
  }

  /** The same fluctuations about another mean. */
  Variate about(int newMean) {
    return new Variate(newMean, slopes);
  }
}
