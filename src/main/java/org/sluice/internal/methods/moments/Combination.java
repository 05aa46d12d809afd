package org.sluice.internal.methods.moments;

import java.util.Map;
import java.util.TreeMap;
import org.sluice.internal.numerics.Circuit;

/** Gathers a linear combination of {@link Variate}s. */
final class Combination {
  private final Circuit circuit;
  private final Circuit.Sum mean;
  private final Map<Integer, Circuit.Sum> slopes = new TreeMap<>();

  Combination(Circuit circuit) {
    this.circuit = circuit;
    mean = circuit.sum();
  }

  Combination add(double weight, Variate variate) {
    return add(weight, Circuit.ONE, variate);
  }

  /** Adds the variate times a number and a value that is not random. */
  Combination add(double weight, int factor, Variate variate) {
    mean.add(weight, factor, variate.mean());
    for (Map.Entry<Integer, Integer> slope : variate.slopes().entrySet()) {
      slopes
          .computeIfAbsent(slope.getKey(), node -> circuit.sum())
          .add(weight, factor, slope.getValue());
    }
    return this;
  }

  /** Adds only the variate's deviation from its mean. */
  Combination addDeviation(double weight, int factor, Variate variate) {
    return add(weight, factor, variate.about(Circuit.ZERO));
  }

  Variate build() {
    Map<Integer, Integer> values = new TreeMap<>();
    slopes.forEach((node, sum) -> values.put(node, sum.build()));
    values.values().removeIf(value -> value == Circuit.ZERO);
    return new Variate(mean.build(), values);
  }
}
