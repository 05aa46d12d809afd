package org.sluice.internal.structure;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sluice.internal.expression.Interval;
import org.sluice.internal.util.Work;

/**
 * A sum of products of other queues' expectations, bounded over all their distributions.
 *
 * <p>The products that read the same single queue are added length by length, so their extremes are
 * exact: that is collecting the coefficient of each r. The rest are bounded as intervals.
 */
final class Bracket {
  private static final double ROUNDING = 1e-12;

  private final Profiles profiles;

  /**
   * Each product's coefficient. A factor is a value's index, or {@code ~slot} for a slot's change.
   */
  private final Map<List<Integer>, Double> products = new LinkedHashMap<>();

  private double size;
  private boolean attained = true;

  Bracket(Profiles profiles) {
    this.profiles = profiles;
  }

  void add(double coefficient, List<Integer> factors) {
    List<Integer> varying = new ArrayList<>();
    double scaled = coefficient;
    for (int factor : factors) {
      Interval range = profiles.range(factor);
      if (range.low() == range.high()) {
        scaled *= range.low();
      } else {
        varying.add(factor);
      }
    }
    Collections.sort(varying);
    products.merge(varying, scaled, Double::sum);
    size += Double.isNaN(scaled) ? 0 : Math.abs(scaled);
  }

  void add(double weight, Bracket other) {
    other.products.forEach((factors, coefficient) -> add(weight * coefficient, factors));
  }

  /** Below this, a bound is rounding. */
  double rounding() {
    return ROUNDING * size;
  }

  Sign sign() {
    Interval bounds = bounds();
    return Sign.of(bounds, rounding(), attained);
  }

  Interval bounds() {
    Work.spend(3000 + 1000.0 * products.size());
    Map<List<Integer>, Map<Integer, Map<Integer, Double>>> byQueue = new LinkedHashMap<>();
    Map<List<Integer>, Interval> byInputs = new LinkedHashMap<>();
    products.forEach(
        (factors, coefficient) -> {
          if (Math.abs(coefficient) <= rounding()) {
            return;
          }
          List<Integer> inputs =
              factors.stream().filter(factor -> !profiles.byLength(factor)).toList();
          List<Integer> lengths = factors.stream().filter(profiles::byLength).toList();
          if (lengths.size() == 1 && !Double.isNaN(coefficient)) {
            byQueue
                .computeIfAbsent(inputs, key -> new LinkedHashMap<>())
                .computeIfAbsent(profiles.queueOf(lengths.get(0)), key -> new LinkedHashMap<>())
                .put(lengths.get(0), coefficient);
          } else {
            attained &= lengths.isEmpty() && !Double.isNaN(coefficient);
            byInputs.merge(inputs, product(Interval.of(coefficient), lengths), Interval::plus);
          }
        });
    byQueue.forEach(
        (inputs, queues) ->
            queues
                .values()
                .forEach(
                    weights -> {
                      attained &= weights.keySet().stream().allMatch(profiles::affineInBusy);
                      byInputs.merge(inputs, range(weights), Interval::plus);
                    }));
    attained &= byInputs.size() <= 1;
    Interval bounds = Interval.ZERO;
    for (Map.Entry<List<Integer>, Interval> part : byInputs.entrySet()) {
      Interval sum = part.getValue();
      bounds = bounds.plus(product(new Interval(snap(sum.low()), snap(sum.high())), part.getKey()));
    }
    return bounds;
  }

  private double snap(double value) {
    return Math.abs(value) <= rounding() ? 0 : value;
  }

  private Interval product(Interval start, List<Integer> factors) {
    Interval product = start;
    for (int factor : factors) {
      product = product.times(profiles.range(factor));
    }
    return product;
  }

  /** One factor's range is known already, which saves a pass over every length. */
  private Interval range(Map<Integer, Double> weights) {
    Map.Entry<Integer, Double> first = weights.entrySet().iterator().next();
    return weights.size() == 1
        ? profiles.range(first.getKey()).times(first.getValue())
        : profiles.range(weights);
  }
}
