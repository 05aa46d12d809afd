package org.sluice.internal.model;

import java.util.List;
import java.util.function.UnaryOperator;

/** A transition of a stochastic Petri net whose places are the queues. */
public record Transition(
    String name, Bag take, Schedule rate, Schedule servers, List<Outcome> outcomes) {

  /** The rate of a transition that fires as soon as it can. */
  public static final Schedule IMMEDIATE = new Constant(Double.POSITIVE_INFINITY);

  public boolean immediate() {
    return rate.equals(IMMEDIATE);
  }

  /**
   * Removes {@code force} and adds {@code put} or, if {@code force} is not there, adds {@code
   * otherwise}.
   */
  public record Outcome(Quantity p, Bag force, Bag put, Bag otherwise) {
    public double probability() {
      return p.value();
    }
  }

  Transition withSchedules(UnaryOperator<Schedule> change) {
    return new Transition(name, take, change.apply(rate), change.apply(servers), outcomes);
  }
}
