package org.sluice.internal.model;

import java.util.List;

/**
 * Removes a random number of customers, or all if there are fewer. Under {@code signal_effect:
 * speed} each removal succeeds with the speed at that length, and the first failure ends the batch
 * (Northcote, "Signalling in Product Form Queueing Networks", (3.4) and (3.5)).
 *
 * @param sizes in rising order
 */
public record Batch(List<Integer> sizes, List<Double> probabilities) implements Effect {
  public static final Batch ONE = new Batch(List.of(1), List.of(1.0));

  /** Whether it always removes one. */
  public boolean single() {
    return sizes.size() == 1 && sizes.get(0) == 1;
  }

  @Override
  public void outcomes(Target target, int length, Outcomes sink) {
    for (int k = 0; k < sizes.size(); k++) {
      double going = probabilities.get(k);
      int last = Math.max(0, length - sizes.get(k));
      for (int n = length; target.queue().signalsBySpeed() && n > last; n--) {
        double probability = target.probability().applyAsDouble(n);
        sink.to(n, going * (1 - probability));
        going *= probability;
      }
      sink.to(last, going);
    }
  }

  @Override
  public int reach(Queue target) {
    return sizes.get(sizes.size() - 1)
        + (target.signalsBySpeed() ? target.speed().flatFrom() - 1 : 0);
  }

  @Override
  public Feature feature() {
    return equals(ONE) ? Feature.SIGNALS : Feature.BATCH;
  }
}
