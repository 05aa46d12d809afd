package org.sluice.internal.model;

import java.util.List;

/**
 * Replaces the length by a random one. With {@code W(y) = sum w_k y^k} and {@code R} the
 * probability that the queue is busy, the new length is {@code k > 0} with probability {@code (1 -
 * R) W(R) R^k}, else 0 (Fourneau and Gelenbe, "G-Networks with Adders", section 2).
 */
public record Adder(List<Integer> powers, List<Double> weights) implements Effect, Effect.Redraw {
  private static final double MIN_IDLE = 1e-16;

  @Override
  public void outcomes(Target target, int length, Outcomes sink) {
    double probability =
        target.queue().signalsBySpeed() ? target.probability().applyAsDouble(length) : 1;
    sink.redraw(this, probability);
    if (probability < 1) {
      sink.to(length, 1 - probability);
    }
  }

  @Override
  public int reach(Queue target) {
    return target.signalsBySpeed() ? target.speed().flatFrom() : 0;
  }

  @Override
  public Feature feature() {
    return Feature.ADDER;
  }

  @Override
  public double atLeast(int length, double busy) {
    return length == 0 ? 1 : generating(busy) * Math.pow(busy, length);
  }

  @Override
  public double mean(double busy, Queue target) {
    double idle = Math.max(1 - busy, MIN_IDLE);
    double kept = target.bounded() ? -Math.expm1(target.capacity() * Math.log1p(-idle)) : 1;
    return generating(busy) * busy * kept / idle;
  }

  private double generating(double y) {
    double sum = 0;
    for (int k = 0; k < powers.size(); k++) {
      sum += weights.get(k) * Math.pow(y, powers.get(k));
    }
    return sum;
  }
}
