package org.sluice.internal.methods.simulation;

import java.util.Arrays;
import java.util.stream.Stream;
import org.sluice.internal.methods.customers.Line;
import org.sluice.internal.observe.Deadlocks;
import org.sluice.internal.process.Flow;

/**
 * What one thread's runs saw, in whole numbers, so that the sum is the same however the runs were
 * shared among threads. Its size does not depend on how many there were.
 */
final class Tally {
  private static final double UNITS_A_SERVER = 1 << 20;

  private final Program program;
  private final double[] times;
  private final int[] reported;
  private final int[] place;

  /**
   * For each output and queue: the sum of the lengths, and of their squares as a high and a low
   * word.
   */
  private final long[] moments;

  /** For each observation time and queue. */
  private final LengthHistogram[] histograms;

  /**
   * For each cell, queue and flow. Cell k ends at observation time k, and cell 0 is the warm-up.
   */
  private final long[] counts;

  /** For each observation time and {@link CollapseCriterion}, how many runs met it. */
  final long[] behind;

  /** For each cell and queue, the lengths that arrivals found. */
  private final LengthHistogram[] found;

  /**
   * Pairs of a place in {@link #found} and a length. Filed together, their cache misses overlap.
   */
  private final int[] buffer = new int[512];

  private int buffered;

  /** By {@link Subjects#cohort}; empty unless waits are asked for. */
  final TimeHistogram[] waits;

  final TimeHistogram[] sojourns;

  /** By cohort, for the queues: the customers who have a server at the end of the cell. */
  private final long[] occupied;

  /** Their average over the cell, in whole units, for the runs that are closely observed. */
  private final long[] averageOccupied;

  final Deadlocks deadlocks;

  /** The sums of the batch that the current run is in. */
  double[] batch = {};

  long events;

  Tally(Program program) {
    this.program = program;
    times = program.observations.times();
    reported = program.problem.reported();
    place = program.place;

    moments = new long[3 * program.problem.times().length * reported.length];
    int cells = program.problem.detailed() ? times.length * reported.length : 0;
    histograms = Stream.generate(LengthHistogram::new).limit(cells).toArray(LengthHistogram[]::new);
    found = Stream.generate(LengthHistogram::new).limit(cells).toArray(LengthHistogram[]::new);
    int cohorts = program.subjects.asked ? times.length * program.subjects.count : 0;
    waits = Stream.generate(TimeHistogram::new).limit(cohorts).toArray(TimeHistogram[]::new);
    sojourns = Stream.generate(TimeHistogram::new).limit(cohorts).toArray(TimeHistogram[]::new);
    occupied = new long[cohorts];
    averageOccupied = new long[cohorts];
    deadlocks = new Deadlocks(program.problem.times());
    counts = new long[cells * Flow.COUNT];
    behind = new long[times.length * program.collapses.size()];
  }

  /** The cell that holds this time, searching on from an earlier one. */
  int cellAt(double time, int earlier) {
    int cell = earlier;
    while (time > times[cell] && cell + 1 < times.length) {
      cell++;
    }
    return cell;
  }

  /** Customers come to a queue and are not admitted. */
  void lost(int cell, int queue, int customers) {
    if (counts.length > 0 && place[queue] >= 0) {
      int at = (cell * reported.length + place[queue]) * Flow.COUNT;
      counts[at + Flow.ARRIVALS.index()] += customers;
      counts[at + Flow.LOSS.index()] += customers;
    }
  }

  /** Customers join a queue of this length. */
  void finds(int cell, int queue, int length, int count) {
    for (int k = 0; k < count; k++) {
      buffer(cell * reported.length + place[queue], length + k, 1);
    }
  }

  /** Notes one customer or none, without a branch on which. */
  private void buffer(int at, int length, int count) {
    buffer[buffered] = at;
    buffer[buffered + 1] = length;
    buffered += 2 * count;
    if (buffered == buffer.length) {
      flush();
    }
  }

  private void flush() {
    for (int k = 0; k < buffered; k += 2) {
      found[buffer[k]].add(buffer[k + 1]);
    }
    buffered = 0;
  }

  LengthHistogram found(int cell, int k) {
    flush();
    return found[cell * reported.length + k];
  }

  void changed(int cell, int queue, Flow flow, int by, double time) {
    if (place[queue] >= 0) {
      int at = cell * reported.length + place[queue];
      changed(at, flow.index(), by, flow == Flow.ARRIVALS ? by : -by, time);
    }
  }

  /** A tabled event's first move. */
  void left(int cell, TabledEvents.Move move, double time) {
    if (move.place >= 0) {
      changed(cell * reported.length + move.place, move.flow, move.sign, -move.sign, time);
    }
  }

  /** Its second, which met a queue of this length, and was {@code made} or not. */
  void met(int cell, TabledEvents.Move move, int made, int length, double time) {
    if (move.place >= 0) {
      int at = cell * reported.length + move.place;
      changed(at, move.flow, made * move.sign, made, time);
      buffer(at, length, made & move.finds);
    }
  }

  private void changed(int at, int flow, int by, int customers, double time) {
    double[] sums = batch;
    sums[2 * at] += by;
    sums[2 * at + 1] += by * time;
    if (counts.length > 0) {
      counts[at * Flow.COUNT + flow] += customers;
    }
  }

  /**
   * Takes in the lengths at an observation time; {@code output} is its place among the outputs, or
   * -1.
   */
  void observe(int observation, int output, int[] lengths, ClientState clients) {
    for (int k = 0; k < reported.length; k++) {
      int length = lengths[reported[k]];
      if (output >= 0) {
        long square = (long) length * length;
        int at = 3 * (output * reported.length + k);
        moments[at] += length;
        moments[at + 1] += square >>> 30;
        moments[at + 2] += square & ((1 << 30) - 1);
      }
      if (histograms.length > 0) {
        histograms[observation * reported.length + k].add(length);
      }
      if (observation == 0) {
        batch[2 * (times.length * reported.length + k)] += length;
      }
    }
    for (int k = 0; k < program.collapses.size(); k++) {
      boolean met = program.collapses.get(k).met(lengths, clients, times[observation]);
      behind[observation * program.collapses.size() + k] += met ? 1 : 0;
    }
  }

  /**
   * Takes in a line's servers in use, and their average over the cell if that has a span. Those of
   * a limit are the places {@code inside} it.
   */
  void observeServers(int cohort, Line line, int inside, double now, double span) {
    double serverTime = line.takeServerTime(now) + inside * span;
    occupied[cohort] += line.occupied() + inside;
    averageOccupied[cohort] += span > 0 ? Math.round(UNITS_A_SERVER * serverTime / span) : 0;
  }

  /** The mean number of a subject's customers who have a server at an observation time. */
  double occupied(int observation, int subject, int runs) {
    long sum = subject < 0 ? 0 : occupied[program.subjects.cohort(observation, subject)];
    return (double) sum / program.observed(observation, runs);
  }

  /** That number, averaged over a cell. */
  double averageOccupied(int cell, int subject, int runs) {
    long sum = subject < 0 ? 0 : averageOccupied[program.subjects.cohort(cell, subject)];
    return sum / UNITS_A_SERVER / Math.min(runs, Program.CLOSELY_OBSERVED);
  }

  /**
   * Adds the flows that have been counted so far to the current batch, or takes them from it, so
   * that it gains those in between.
   */
  void addTotals(int sign) {
    int width = reported.length * Flow.COUNT;
    int first = program.totalAt(0, 0);
    for (int cell = width; cell < counts.length; cell += width) {
      for (int at = 0; at < width; at++) {
        batch[first + at] += (double) (sign * counts[cell + at]);
      }
    }
  }

  void add(Tally other) {
    other.flush();
    events += other.events;
    add(moments, other.moments);
    add(counts, other.counts);
    add(behind, other.behind);
    add(occupied, other.occupied);
    add(averageOccupied, other.averageOccupied);
    for (int cell = 0; cell < histograms.length; cell++) {
      histograms[cell].addAll(other.histograms[cell]);
      found[cell].addAll(other.found[cell]);
    }
    for (int cohort = 0; cohort < waits.length; cohort++) {
      waits[cohort].merge(other.waits[cohort]);
      sojourns[cohort].merge(other.sojourns[cohort]);
    }
    deadlocks.add(other.deadlocks);
  }

  private static void add(long[] sums, long[] more) {
    Arrays.setAll(sums, k -> sums[k] + more[k]);
  }

  /** The sample standard deviation at an output; NaN for one run. */
  double standardDeviation(int output, int k, int runs) {
    int at = 3 * (output * reported.length + k);
    double sum = (double) moments[at];
    double square = moments[at + 1] * (double) (1 << 30) + (double) moments[at + 2];
    return runs < 2 ? Double.NaN : Math.sqrt(Math.max(0, square - sum * sum / runs) / (runs - 1));
  }

  /** The sum of a queue's lengths at the end. */
  long lastLengths(int k) {
    return moments[moments.length - 3 * (reported.length - k)];
  }

  LengthHistogram histogram(int observation, int k) {
    return histograms[observation * reported.length + k];
  }

  /** The customers of each flow between two observation times, over the divisor. */
  double[] counted(int from, int to, int k, double divisor) {
    double[] flows = new double[Flow.COUNT];
    for (int cell = from + 1; cell <= to; cell++) {
      for (int f = 0; f < flows.length; f++) {
        flows[f] += (double) counts[(cell * reported.length + k) * Flow.COUNT + f];
      }
    }
    Arrays.setAll(flows, f -> flows[f] / divisor);
    return flows;
  }
}
