package org.sluice.internal.methods.simulation;

import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.methods.customers.Line;
import org.sluice.internal.model.Gauges;
import org.sluice.internal.model.Replay;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Stations;

/**
 * When the next event of one run fires, and which it is. Exponential events fire by Gillespie's
 * method, with thinning where a rate moves between edges (Lewis and Shedler 1979); drawn times wait
 * on a calendar.
 */
final class Clocks {
  private final Program program;
  private final Stations stations;
  private final Randomness random;
  private final Gauges state;
  private final int[] lengths;
  private final @Nullable Line[] lines;
  final EventSampler sampler;
  final EventCalendar calendar;

  /** For each exponential event, the most and the least that its rate is on this piece. */
  private final double[] upperBounds;

  private final double[] lowerBounds;

  /** For each drawn event that is an arrival, the times between arrivals. */
  private final @Nullable DoubleSupplier[] interarrivals;

  private final @Nullable ReplayClock[] replays;

  /** How many of each queue's customers can be in service on this piece. */
  private final int[] places;

  double within;

  Clocks(Program program, Randomness random, int[] lengths, @Nullable Line[] lines, Gauges state) {
    this.program = program;
    this.state = state;
    stations =
        program.readers.counts.length == 0
            ? program.stations
            : new Stations(program.model.reading(state, List.of()));
    this.random = random;
    this.lengths = lengths;
    this.lines = lines;
    sampler = EventSampler.of(program.exponential.length);
    calendar = new EventCalendar(program.drawn.length);
    upperBounds = new double[program.exponential.length];
    lowerBounds = new double[upperBounds.length];
    places = new int[lengths.length];
    interarrivals = new DoubleSupplier[program.drawn.length];
    replays = new ReplayClock[program.drawn.length];
    for (Program.Entry entry : program.drawn) {
      replays[entry.slot] =
          entry.event.rate() instanceof Replay log ? new ReplayClock(log, random) : null;
      interarrivals[entry.slot] =
          entry.event.clock() instanceof Block.NextArrival next
              ? next.distribution().sampler(random)
              : null;
    }
  }

  /** Starts every clock, under the rates of time 0. */
  void start(double now) {
    within = 0;
    sampler.clear();
    calendar.clear();
    for (Program.Entry entry : program.exponential) {
      upperBounds[entry.slot] = entry.event.rate().reads() ? 0 : entry.event.rate().at(0);
      lowerBounds[entry.slot] = upperBounds[entry.slot];
      recount(entry, now);
    }
    for (Program.Entry entry : program.drawn) {
      ReplayClock replay = replays[entry.slot];
      if (replay != null) {
        replay.start(now);
        calendar.set(entry.slot, replay.due(now));
      } else if (interarrivals[entry.slot] == null) {
        recount(entry, now);
      } else {
        rewind(entry, now);
      }
    }
  }

  /** Takes up the rates and counts of the piece between these times. */
  void enter(Piece piece, double from, double to) {
    within = piece.within();
    for (Program.Entry entry : program.varying) {
      ReplayClock replay = entry.drawn ? replays[entry.slot] : null;
      if (replay != null) {
        replay.enter(piece, from);
        calendar.set(entry.slot, replay.due(from));
      } else if (!entry.drawn && !entry.event.rate().reads()) {
        Schedule rate = entry.event.rate();
        double first = rate.at(piece.clock(from), within);
        double last = entry.smooth ? rate.at(piece.clock(to), within) : first;
        upperBounds[entry.slot] = Math.max(first, last);
        lowerBounds[entry.slot] = Math.min(first, last);
      }
      recount(entry, from);
    }
  }

  /** Takes up the counts of servers that read the state. */
  void restaff(double now) {
    for (Program.Entry entry : program.varying) {
      recount(entry, now);
    }
  }

  /** Gives an event whose rate reads the state a new upper bound. */
  void rerate(Program.Entry entry, double upperBound, double now) {
    if (upperBound != upperBounds[entry.slot]) {
      upperBounds[entry.slot] = upperBound;
      refresh(entry, now);
    }
  }

  private void recount(Program.Entry entry, double now) {
    if (entry.drawn && entry.external) {
      return;
    }
    int queue = Math.max(entry.served, entry.waited);
    if (queue >= 0) {
      places[queue] = stations.places(queue, within);
    }
    refresh(entry, now);
  }

  /** Whether an event that the sampler drew at its upper bound really fires now. */
  boolean fires(Program.Entry entry, double now) {
    if (!entry.smooth) {
      return true;
    }
    double height = random.nextDouble() * upperBounds[entry.slot];
    Schedule rate = entry.event.rate();
    return height < lowerBounds[entry.slot]
        || height < (rate.reads() ? state.now(rate) : rate.at(now, within));
  }

  /** Sets a drawn event going again after it has fired. A service waits for its line. */
  void rewind(Program.Entry entry, double now) {
    DoubleSupplier interarrival = interarrivals[entry.slot];
    ReplayClock replay = replays[entry.slot];
    if (interarrival != null) {
      calendar.set(entry.slot, now + interarrival.getAsDouble());
    } else if (replay != null) {
      replay.fired(now);
      calendar.set(entry.slot, replay.due(now));
    }
  }

  /** Takes up a queue's new length. */
  void changed(int queue, double now) {
    for (Program.Entry entry : program.dependents[queue]) {
      refresh(entry, now);
    }
  }

  /** Takes up the new length of a tabled move's queue. */
  void changed(TabledEvents.Move move, int length) {
    int busy = Math.min(length, places[move.queue]);
    scale(move.service, busy);
    scale(move.patience, length - busy);
  }

  private void scale(int slot, int intensity) {
    if (slot >= 0) {
      sampler.set(slot, upperBounds[slot] * intensity);
    }
  }

  private void refresh(Program.Entry entry, double now) {
    int queue = entry.served >= 0 ? entry.served : entry.waited;
    Line line = queue < 0 ? null : lines[queue];
    double intensity;
    if (line == null) {
      intensity =
          entry.simple
              ? Math.min(lengths[queue], places[queue])
              : entry.event.intensity().at(lengths, within);
    } else {
      double pace = entry.simple ? 1 : pace(queue);
      double due = line.settle(now, places[queue], pace);
      if (entry.drawn) {
        calendar.set(entry.slot, entry.served >= 0 ? due : line.nextToGiveUp());
        return;
      }
      intensity = entry.served >= 0 ? line.busy() * pace : line.waiting();
    }
    sampler.set(entry.slot, upperBounds[entry.slot] * intensity);
  }

  private double pace(int queue) {
    return lengths[queue] == 0 ? 0 : stations.pace(queue, lengths, within);
  }
}
