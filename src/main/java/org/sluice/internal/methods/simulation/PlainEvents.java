package org.sluice.internal.methods.simulation;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.process.Flow;

/**
 * Tables for the events that take at most one customer from one queue, and then add or remove at
 * most one at another, where neither keeps records of its customers.
 *
 * <p>Which event comes next cannot be predicted, so a branch on its kind costs more than the event.
 * Here every event makes the same two moves, and a move that it lacks changes a length by 0. It
 * draws the same numbers as the general path in {@link SamplePath}, and a test holds the two equal.
 */
final class PlainEvents {
  /**
   * A queue whose length sets only the rates of its own service and patience, with the slots of
   * those two events and its place among the reported queues. Any of the three may be -1.
   */
  private record Site(int queue, int service, int patience, int place) {}

  /** Changes a length by {@code sign}, unless it has come to {@code stop}. */
  static final class Move {
    final int queue;
    final int service;
    final int patience;
    final int place;
    final int sign;
    final int stop;
    final int flow;

    /** 1 if a customer comes, and else 0; and the same if the length that they find is counted. */
    final int comes;

    final int finds;

    private Move(Site site, int sign, int stop, Flow flow, boolean finds) {
      queue = site.queue;
      service = site.service;
      patience = site.patience;
      place = site.place;
      this.sign = sign;
      this.stop = stop;
      this.flow = flow.index();
      comes = Math.max(sign, 0);
      this.finds = finds ? comes : 0;
    }

    /** 1 if the move can be made at this length, and else 0. */
    int made(int length) {
      return ((length - stop) * sign) >>> 31;
    }
  }

  /** An event's first move, and its second, which is chosen if there are several. */
  static final class Moves {
    final Move first;
    private final double[] probabilities;
    private final Move[] second;

    Moves(Move first, double[] probabilities, Move[] second) {
      this.first = first;
      this.probabilities = probabilities;
      this.second = second;
    }

    Move next(Randomness random) {
      return second[probabilities.length == 0 ? 0 : random.choose(probabilities)];
    }
  }

  private final Program program;
  private final @Nullable Site[] sites;

  private PlainEvents(Program program) {
    this.program = program;
    sites = new Site[program.model.size()];
    for (int i = 0; i < sites.length; i++) {
      sites[i] = site(i);
    }
  }

  /**
   * Gives each plain event its moves. A move tells only the clocks and the tally, so there are none
   * in a model where anything else must hear of a change.
   */
  static void mark(Program program) {
    if (program.following.journeys
        || program.immediates
        || program.problem.compiled().holds()
        || program.problem.compiled().remembers()) {
      return;
    }
    PlainEvents tables = new PlainEvents(program);
    for (Program.Entry entry : program.exponential) {
      entry.moves = tables.moves(entry);
    }
  }

  private @Nullable Site site(int queue) {
    if (program.lined.get(queue) || program.capacities[queue] < 0) {
      return null;
    }
    int service = -1;
    int patience = -1;
    for (Program.Entry entry : program.dependents[queue]) {
      if (entry.plain && entry.served == queue && service < 0 && patience < 0) {
        service = entry.slot;
      } else if (entry.waited == queue && patience < 0) {
        patience = entry.slot;
      } else {
        return null;
      }
    }
    return new Site(queue, service, patience, program.place[queue]);
  }

  private @Nullable Moves moves(Program.Entry entry) {
    Shortcut action = entry.shortcut;
    Shortcut[] options =
        action.kind == Shortcut.Kind.CHOOSE ? action.options : new Shortcut[] {action};
    int own =
        entry.from >= 0
            ? entry.from
            : Stream.of(options)
                .filter(option -> option.kind != Shortcut.Kind.LEAVE)
                .mapToInt(option -> option.queue)
                .findFirst()
                .orElse(0);
    Site home = sites[own];
    if (home == null || (entry.from < 0 && !entry.external)) {
      return null;
    }
    Move[] second = new Move[options.length];
    for (int k = 0; k < options.length; k++) {
      Move move = move(options[k], home);
      if (move == null) {
        return null;
      }
      second[k] = move;
    }
    return new Moves(
        new Move(home, entry.from < 0 ? 0 : -1, 0, entry.flow, /* finds= */ false),
        action.probabilities,
        second);
  }

  private @Nullable Move move(Shortcut option, Site home) {
    Site site = option.kind == Shortcut.Kind.LEAVE ? home : sites[option.queue];
    if (site == null) {
      return null;
    }
    return switch (option.kind) {
      case LEAVE -> new Move(site, 0, 0, Flow.REMOVAL, /* finds= */ false);
      case REMOVE_ONE -> new Move(site, -1, 0, Flow.REMOVAL, /* finds= */ false);
      case ENTER ->
          new Move(
              site,
              1,
              program.capacities[site.queue],
              Flow.ARRIVALS,
              program.following.finds[site.queue]);
      case CHOOSE, IF_IN_TIME, INTERPRET -> null;
    };
  }
}
