package org.sluice.internal.model;

import java.util.List;

/** A transition of a stochastic Petri net whose places are the queues. */
public record Transition(
    String name, Bag take, Schedule rate, Schedule servers, List<Outcome> outcomes) {
  /** Removes {@code force} and adds {@code put}, or does neither if {@code force} is not there. */
  public record Outcome(double probability, Bag force, Bag put) {}
}
