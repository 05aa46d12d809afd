package org.sluice.internal.methods.simulation;

import java.util.stream.Stream;
import org.sluice.internal.model.Batch;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Condition;
import org.sluice.internal.process.Interpreter;
import org.sluice.internal.process.NetworkProcess;

/**
 * An action tree as plain fields, for the few actions that nearly every event consists of. The rest
 * are left to the {@link Interpreter}. Both draw the same numbers, and a test holds the two equal.
 */
final class Shortcut {
  enum Kind {
    LEAVE,
    CHOOSE,
    ENTER,
    REMOVE_ONE,
    IF_IN_TIME,
    INTERPRET
  }

  final Kind kind;
  final Action action;
  int queue;
  double deadline;
  double[] probabilities = {};
  Shortcut[] options = {};

  private Shortcut(Kind kind, Action action) {
    this.kind = kind;
    this.action = action;
  }

  static Shortcut interpreted(Action action) {
    return new Shortcut(Kind.INTERPRET, action);
  }

  static Shortcut of(Action action, NetworkProcess process) {
    if (action instanceof Action.Leave) {
      return new Shortcut(Kind.LEAVE, action);
    }
    if (action instanceof Action.Choice choice) {
      Shortcut shortcut = branching(Kind.CHOOSE, action, process, choice.options());
      shortcut.probabilities = choice.probabilities();
      return shortcut;
    }
    if (action instanceof Action.If branch
        && branch.condition() instanceof Condition.InTime inTime) {
      Shortcut shortcut =
          branching(Kind.IF_IN_TIME, action, process, branch.then(), branch.otherwise());
      shortcut.deadline = inTime.deadline();
      return shortcut;
    }
    if (action instanceof Action.Offer offer
        && process
            .admission(offer.queue())
            .equals(new Action.Admit(offer.queue(), 1, Action.LEAVE))) {
      return at(Kind.ENTER, action, offer.queue());
    }
    if (action instanceof Action.Strike strike
        && strike.effect().equals(Batch.ONE)
        && !process.model().queue(strike.queue()).signalsBySpeed()) {
      return at(Kind.REMOVE_ONE, action, strike.queue());
    }
    return interpreted(action);
  }

  private static Shortcut branching(
      Kind kind, Action action, NetworkProcess process, Action... options) {
    Shortcut shortcut = new Shortcut(kind, action);
    shortcut.options =
        Stream.of(options).map(option -> of(option, process)).toArray(Shortcut[]::new);
    return shortcut;
  }

  private static Shortcut at(Kind kind, Action action, int queue) {
    Shortcut shortcut = new Shortcut(kind, action);
    shortcut.queue = queue;
    return shortcut;
  }
}
