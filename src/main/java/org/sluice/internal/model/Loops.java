package org.sluice.internal.model;

import java.util.List;
import java.util.function.UnaryOperator;

/** The parts of a model that answer to what the queues do. */
public record Loops(List<Client> clients, List<Variable> variables) {
  public static final Loops NONE = new Loops(List.of(), List.of());

  public boolean any() {
    return !clients.isEmpty() || !variables.isEmpty();
  }

  /** A variable's rule stays a rule, whatever the change makes of it. */
  Loops withSchedules(UnaryOperator<Schedule> change) {
    if (!any()) {
      return this;
    }
    UnaryOperator<Variable> changed =
        own -> change.apply(own.rule()) instanceof Rule rule ? own.with(rule) : own;
    return new Loops(
        clients.stream().map(client -> client.with(change.apply(client.arrivals()))).toList(),
        variables.stream().map(changed).toList());
  }
}
