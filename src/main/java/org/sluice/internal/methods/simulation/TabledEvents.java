package org.sluice.internal.methods.simulation;

import java.util.Objects;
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
final class TabledEvents {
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

  private final Program program;
  private final @Nullable Site[] sites;

  /** By slot, each exponential event's first move; null if the event is not tabled. */
  final @Nullable Move[] first;

  /** Its second move; null if that is one of several {@link #options}. */
  private final @Nullable Move[] second;

  private final Move[][] options;

  /** Whether any rate moves between edges, so that not every event that is drawn fires. */
  final boolean thinned;

  private TabledEvents(Program program) {
    this.program = program;
    sites = new Site[program.model.size()];
    for (int i = 0; i < sites.length; i++) {
      sites[i] = site(i);
    }
    first = new Move[program.exponential.length];
    second = new Move[first.length];
    options = new Move[first.length][];
    thinned = Stream.of(program.exponential).anyMatch(entry -> entry.smooth);
    for (Program.Entry entry : program.exponential) {
      list(entry);
    }
  }

  /**
   * Null if no event can be tabled. A move tells only the clocks and the tally, so there are none
   * in a model where anything else must hear of a change.
   */
  static @Nullable TabledEvents of(Program program) {
    if (program.subjects.journeys
        || program.immediates
        || program.problem.compiled().holds()
        || program.problem.compiled().remembers()) {
      return null;
    }
    TabledEvents tables = new TabledEvents(program);
    return tables.count() == 0 ? null : tables;
  }

  long count() {
    return Stream.of(first).filter(Objects::nonNull).count();
  }

  Move second(int slot, Randomness random) {
    Move only = second[slot];
    return only != null ? only : chosen(slot, random);
  }

  private Move chosen(int slot, Randomness random) {
    return options[slot][random.choose(program.exponential[slot].shortcut.probabilities)];
  }

  private @Nullable Site site(int queue) {
    if (program.lined.get(queue) || program.capacities[queue] < 0) {
      return null;
    }
    int service = -1;
    int patience = -1;
    for (Program.Entry entry : program.dependents[queue]) {
      if (entry.simple && entry.served == queue && service < 0 && patience < 0) {
        service = entry.slot;
      } else if (entry.waited == queue && patience < 0) {
        patience = entry.slot;
      } else {
        return null;
      }
    }
    return new Site(queue, service, patience, program.place[queue]);
  }

  private void list(Program.Entry entry) {
    Shortcut action = entry.shortcut;
    boolean chooses = action.kind == Shortcut.Kind.CHOOSE;
    Shortcut[] branches = chooses ? action.options : new Shortcut[] {action};
    // An arrival takes from no queue, so its first move is an empty one at a queue that it reaches.
    int own = entry.from;
    for (int k = 0; own < 0 && k < branches.length; k++) {
      own = branches[k].kind == Shortcut.Kind.LEAVE ? -1 : branches[k].queue;
    }
    Site home = sites[Math.max(0, own)];
    if (home == null || (entry.from < 0 && !entry.external)) {
      return;
    }
    Move[] moves = new Move[branches.length];
    for (int k = 0; k < branches.length; k++) {
      Move move = move(branches[k], home);
      if (move == null) {
        return;
      }
      moves[k] = move;
    }
    first[entry.slot] = new Move(home, entry.from < 0 ? 0 : -1, 0, entry.flow, /* finds= */ false);
    second[entry.slot] = chooses ? null : moves[0];
    options[entry.slot] = moves;
  }

  private @Nullable Move move(Shortcut option, Site home) {
    Site site = option.kind == Shortcut.Kind.LEAVE ? home : sites[option.queue];
    if (site == null) {
      return null;
    }
    int capacity = program.capacities[site.queue];
    return switch (option.kind) {
      case LEAVE -> new Move(site, 0, 0, Flow.REMOVAL, /* finds= */ false);
      case REMOVE_ONE -> new Move(site, -1, 0, Flow.REMOVAL, /* finds= */ false);
      case ENTER -> new Move(site, 1, capacity, Flow.ARRIVALS, program.subjects.finds[site.queue]);
      case CHOOSE, IF_IN_TIME, INTERPRET -> null;
    };
  }
}
