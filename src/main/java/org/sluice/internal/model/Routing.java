package org.sluice.internal.model;

import java.util.stream.IntStream;
import org.sluice.internal.util.Doubles;

/**
 * Where a customer goes next. The probability that is left over leaves the network. Targets count
 * the queues, and then the dispatchers.
 */
public record Routing(int[] targets, Weights weights) {
  public static final Routing LEAVE = new Routing(new int[0], Weights.NONE);

  private static final double ROUNDING = 1e-12;

  public static Routing always(int queue) {
    return new Routing(new int[] {queue}, new Weights(new double[] {1}, null));
  }

  public double[] probabilities() {
    return weights.values();
  }

  public int size() {
    return targets.length;
  }

  public double total() {
    return Doubles.sum(probabilities());
  }

  public double to(int queue) {
    double total = 0;
    for (int k = 0; k < targets.length; k++) {
      total += targets[k] == queue ? probabilities()[k] : 0;
    }
    return total;
  }

  public boolean sameAs(Routing other) {
    return IntStream.concat(IntStream.of(targets), IntStream.of(other.targets))
        .allMatch(queue -> Math.abs(to(queue) - other.to(queue)) < ROUNDING);
  }
}
