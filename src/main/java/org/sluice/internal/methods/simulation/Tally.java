package org.sluice.internal.methods.simulation;

import java.util.Arrays;
import java.util.stream.Stream;
import org.sluice.internal.observe.Deadlocks;
import org.sluice.internal.process.Flow;

/**
 * What one thread's runs saw, in whole numbers, so that the sum is the same however the runs were
 * shared among threads. Its size does not depend on how many there were.
 */
final class Tally {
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
  private final Histogram[] histograms;

  /**
   * For each cell, queue and flow. Cell k ends at observation time k, and cell 0 is the warm-up.
   */
  private final long[] counts;

  /** For each observation time and queue that can collapse, how many runs were far behind there. */
  final long[] behind;

  /** For each cell and queue, the lengths that arrivals found. */
  private final Histogram[] found;

  /**
   * Pairs of a place in {@link #found} and a length. Filed together, their cache misses overlap.
   */
  private final int[] sightings = new int[512];

  private int sighted;

  final Ledger ledger;
  final Deadlocks deadlocks;

  /** The sums of the batch that the current run is in. */
  double[] batch = {};

  long events;

  Tally(Program program) {
    this.program = program;
    times = program.observations.times();
    reported = program.problem.reported();
    place = program.place;
    boolean detailed = program.problem.detailed();
    moments = new long[3 * program.problem.times().length * reported.length];
    histograms = new Histogram[detailed ? times.length * reported.length : 0];
    Arrays.setAll(histograms, cell -> new Histogram());
    found = Stream.generate(Histogram::new).limit(histograms.length).toArray(Histogram[]::new);
    ledger = new Ledger(program);
    deadlocks = new Deadlocks(program.problem.times());
    counts = new long[detailed ? times.length * reported.length * Flow.COUNT : 0];
    behind = new long[times.length * program.backlogs.size()];
  }

  /** The cell that holds this time, searching on from an earlier one. */
  int cellAt(double time, int earlier) {
    int cell = earlier;
    while (time > times[cell] && cell + 1 < times.length) {
      cell++;
    }
    return cell;
  }

  void count(int cell, int queue, Flow flow, int customers) {
    if (counts.length > 0 && place[queue] >= 0) {
      counts[(cell * reported.length + place[queue]) * Flow.COUNT + flow.index()] += customers;
    }
  }

  /** Customers join a queue of this length. */
  void finds(int cell, int queue, int length, int count) {
    for (int k = 0; k < count; k++) {
      sight(cell * reported.length + place[queue], length + k, 1);
    }
  }

  /** Notes one customer or none, without a branch on which. */
  private void sight(int at, int length, int count) {
    sightings[sighted] = at;
    sightings[sighted + 1] = length;
    sighted += 2 * count;
    if (sighted == sightings.length) {
      flush();
    }
  }

  private void flush() {
    for (int k = 0; k < sighted; k += 2) {
      found[sightings[k]].add(sightings[k + 1]);
    }
    sighted = 0;
  }

  Histogram found(int cell, int k) {
    flush();
    return found[cell * reported.length + k];
  }

  void changed(int cell, int queue, Flow flow, int by, double time) {
    if (place[queue] >= 0) {
      int at = cell * reported.length + place[queue];
      changed(at, flow.index(), by, flow == Flow.ARRIVALS ? by : -by, time);
    }
  }

  /** A plain event's first move. */
  void left(int cell, PlainEvents.Move move, double time) {
    if (move.place >= 0) {
      changed(cell * reported.length + move.place, move.flow, move.sign, -move.sign, time);
    }
  }

  /** Its second, which met a queue of this length, and was {@code made} or not. */
  void met(int cell, PlainEvents.Move move, int made, int length, double time) {
    if (move.place >= 0) {
      int at = cell * reported.length + move.place;
      changed(at, move.flow, made * move.sign, made, time);
      sight(at, length, made & move.finds);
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
  void observe(int observation, int output, int[] lengths, Callers callers) {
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
    for (int k = 0; k < program.backlogs.size(); k++) {
      CollapseCriterion backlog = program.backlogs.get(k);
      behind[observation * program.backlogs.size() + k] +=
          (backlog.client() < 0
                  ? lengths[backlog.queue()] > backlog.length()
                  : callers.down(backlog.client(), times[observation] - backlog.lasting(program)))
              ? 1
              : 0;
    }
  }

  void add(Tally other) {
    other.flush();
    events += other.events;
    Arrays.setAll(moments, k -> moments[k] + other.moments[k]);
    Arrays.setAll(counts, k -> counts[k] + other.counts[k]);
    Arrays.setAll(behind, k -> behind[k] + other.behind[k]);
    for (int cell = 0; cell < histograms.length; cell++) {
      histograms[cell].addAll(other.histograms[cell]);
      found[cell].addAll(other.found[cell]);
    }
    ledger.add(other.ledger);
    deadlocks.add(other.deadlocks);
  }

  /** The sample standard deviation at an output; NaN for one run. */
  double spread(int output, int k, int runs) {
    int at = 3 * (output * reported.length + k);
    double sum = (double) moments[at];
    double square = moments[at + 1] * (double) (1 << 30) + (double) moments[at + 2];
    return runs < 2 ? Double.NaN : Math.sqrt(Math.max(0, square - sum * sum / runs) / (runs - 1));
  }

  /** The sum of a queue's lengths at the end. */
  long lastLengths(int k) {
    return moments[moments.length - 3 * (reported.length - k)];
  }

  Histogram histogram(int observation, int k) {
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
