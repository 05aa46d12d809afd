package org.sluice.internal.methods.simulation;

import java.util.stream.Stream;
import org.sluice.internal.methods.customers.Customer;
import org.sluice.internal.observe.sampling.Batches;
import org.sluice.internal.observe.waits.Cohort;

/**
 * The times that one thread's customers spent, by the cell in which each arrived. Sums go to the
 * batch of the run, so that they round the same way on any number of threads.
 */
final class Ledger {
  /** A time of exactly the target meets it, whatever the rounding of the clock. */
  private static final double SLACK = 1e-9;

  private static final double UNITS_A_SERVER = 1 << 20;

  private final Following following;
  private final int offset;

  /** For each cell and subject; empty unless waits are asked for. */
  final Durations[] waits;

  final Durations[] stays;

  /**
   * For each observation time and subject that is a queue, the sum over runs of those in service.
   */
  final long[] busy;

  /**
   * The same averaged over the cell before the observation time, for the closely watched runs.
   * Whole units add up alike in any order.
   */
  private final long[] averages;

  Ledger(Program program) {
    following = program.following;
    offset = Batches.sumsOfLengths(program.observations, program.problem.reported().length);
    int cells = following.asked ? program.observations.size() * following.subjects : 0;
    waits = Stream.generate(Durations::new).limit(cells).toArray(Durations[]::new);
    stays = Stream.generate(Durations::new).limit(cells).toArray(Durations[]::new);
    busy = new long[cells];
    averages = new long[cells];
  }

  /** How many sums it adds to each batch. */
  static int size(Program program) {
    return program.observations.size() * program.following.subjects * program.following.sums;
  }

  /** Where a cohort's sums begin in a batch. */
  int at(int cell, int subject) {
    return offset + (cell * following.subjects + subject) * following.sums;
  }

  /**
   * Takes in the servers in use at an observation time and, unless its span is 0, their integral
   * over the cell before.
   */
  void observe(int observation, int subject, int occupied, double serverTime, double span) {
    busy[observation * following.subjects + subject] += occupied;
    averages[observation * following.subjects + subject] +=
        span > 0 ? Math.round(UNITS_A_SERVER * serverTime / span) : 0;
  }

  /** The mean number of servers in use over the cell before an observation time. */
  double occupied(int observation, int subject, int runs) {
    return averages[observation * following.subjects + subject]
        / UNITS_A_SERVER
        / Math.min(runs, SamplePath.CLOSELY_WATCHED);
  }

  void offered(double[] batch, int cell, int subject, int count) {
    batch[at(cell, subject) + Cohort.OFFERED] += count;
  }

  void left(double[] batch, int cell, int subject, double spent, boolean served) {
    int at = at(cell, subject);
    batch[at + Cohort.LEFT]++;
    batch[at + Cohort.UNTIL_LEAVING] += spent;
    if (served) {
      completed(batch, cell, subject, spent);
    }
  }

  void completed(double[] batch, int cell, int subject, double spent) {
    if (following.asked) {
      int at = at(cell, subject);
      batch[at + Cohort.COMPLETED]++;
      batch[at + Cohort.STAYED] += spent;
      batch[at + Cohort.ON_TARGET] +=
          !following.onTheWait[subject] && meets(subject, spent) ? 1 : 0;
      stays[cell * following.subjects + subject].add(spent);
    }
  }

  /** Counts the wait of a customer who has started service, if waits are asked for. */
  void started(double[] batch, Customer customer, int subject) {
    if (following.asked && !Double.isNaN(customer.started)) {
      int at = at(customer.joinedCell, subject);
      double wait = customer.started - customer.joined;
      batch[at + Cohort.STARTED]++;
      batch[at + Cohort.WAITED] += wait;
      batch[at + Cohort.ON_TARGET] += following.onTheWait[subject] && meets(subject, wait) ? 1 : 0;
      waits[customer.joinedCell * following.subjects + subject].add(wait);
    }
  }

  private boolean meets(int subject, double time) {
    return time <= following.limits[subject] * (1 + SLACK);
  }

  void unfinished(double[] batch, int cell, int subject) {
    batch[at(cell, subject) + Cohort.UNFINISHED]++;
  }

  void add(Ledger other) {
    for (int k = 0; k < busy.length; k++) {
      waits[k].addAll(other.waits[k]);
      stays[k].addAll(other.stays[k]);
      busy[k] += other.busy[k];
      averages[k] += other.averages[k];
    }
  }
}
