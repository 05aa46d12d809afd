package org.sluice.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/**
 * Where a customer goes next. The probability that is left over leaves the network. Targets count
 * the queues, and then the dispatchers.
 */
public record Routing(int[] targets, Weights weights, List<Schedule> steering) {
  public Routing(int[] targets, Weights weights) {
    this(targets, weights, List.of());
  }

  /**
   * One that reads the state. The probabilities are those of the targets and then of leaving; its
   * weights only say that each can happen.
   */
  public static Routing steered(int[] targets, List<Schedule> steering) {
    return new Routing(
        targets,
        new Weights(Doubles.filled(targets.length, 1.0 / steering.size()), null),
        steering);
  }

  public boolean steered() {
    return !steering.isEmpty();
  }

  Routing withSchedules(UnaryOperator<Schedule> change) {
    return steered() ? new Routing(targets, weights, steering.stream().map(change).toList()) : this;
  }

  public static final Routing LEAVE = new Routing(new int[0], Weights.NONE);

  private static final double ROUNDING = 1e-12;

  /** To those of the targets that are known, and have a weight above 0. */
  public static Routing of(Ints targets, List<Quantity> weights) {
    Ints kept = new Ints();
    List<Quantity> positive = new ArrayList<>(weights.size());
    for (int k = 0; k < targets.size(); k++) {
      if (targets.get(k) >= 0 && weights.get(k).value() > 0) {
        kept.add(targets.get(k));
        positive.add(weights.get(k));
      }
    }
    return new Routing(kept.toArray(), Weights.of(positive));
  }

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
