package org.sluice.internal.methods.simulation;

import org.sluice.internal.methods.customers.Customer;
import org.sluice.internal.observe.waits.Cohort;
import org.sluice.internal.process.Flow;

/**
 * Times the customers of one run, by the cell in which each arrived. The sums go to the run's
 * batch, so that they round the same way on any number of threads.
 */
final class CustomerTimer {
  /** A time of exactly the target meets it, whatever the rounding of the clock. */
  private static final double SLACK = 1e-9;

  private final Subjects subjects;

  /** How many of those who are timed have yet to leave. */
  long pending;

  Tally tally;

  CustomerTimer(Subjects subjects, Tally tally) {
    this.subjects = subjects;
    this.tally = tally;
  }

  private static boolean timed(int cell, int subject) {
    return cell != Customer.UNCOUNTED && subject >= 0;
  }

  void arrives(int cell, int subject) {
    if (timed(cell, subject)) {
      tally.batch[subjects.at(cell, subject) + Cohort.OFFERED]++;
      pending++;
    }
  }

  /** One who arrived in this cell leaves after this long, {@code served} or not. */
  void leaves(int cell, int subject, double spent, boolean served) {
    if (timed(cell, subject)) {
      int at = subjects.at(cell, subject);
      tally.batch[at + Cohort.LEFT]++;
      tally.batch[at + Cohort.UNTIL_LEAVING] += spent;
      pending--;
      if (served) {
        completes(cell, subject, spent);
      }
    }
  }

  /** A sojourn ends with its service, even if the customer is then blocked. */
  void completes(int cell, int subject, double spent) {
    if (subjects.asked && timed(cell, subject)) {
      int at = subjects.at(cell, subject);
      tally.batch[at + Cohort.COMPLETED]++;
      tally.batch[at + Cohort.STAYED] += spent;
      tally.batch[at + Cohort.ON_TARGET] += subjects.onTheWait[subject] ? 0 : meets(subject, spent);
      tally.sojourns[subjects.cohort(cell, subject)].add(spent);
    }
  }

  /** One who arrived in this cell is still there when the run stops. */
  void unfinished(int cell, int subject) {
    if (timed(cell, subject)) {
      tally.batch[subjects.at(cell, subject) + Cohort.UNFINISHED]++;
    }
  }

  private int meets(int subject, double time) {
    return time <= subjects.limits[subject] * (1 + SLACK) ? 1 : 0;
  }

  /** Starts the journeys of a customer who comes from outside to this queue. */
  Customer enters(Customer customer, int queue, int cell) {
    if (subjects.journeys) {
      customer.origin = queue;
      customer.enteredCell = cell;
      for (int subject : subjects.ofOrigin[queue]) {
        arrives(cell, subject);
      }
    }
    return customer;
  }

  void joins(Customer customer, int queue, int cell) {
    customer.joinedCell = cell;
    arrives(cell, subjects.ofQueue[queue]);
  }

  void lost(int queue, int cell, int count) {
    if (subjects.ofQueue[queue] >= 0) {
      tally.batch[subjects.at(cell, subjects.ofQueue[queue]) + Cohort.OFFERED] += count;
    }
  }

  void leftQueue(Customer customer, int queue, Flow how, double now) {
    countWait(customer, subjects.ofQueue[queue]);
    boolean served = how == Flow.THROUGHPUT && !customer.finished;
    leaves(customer.joinedCell, subjects.ofQueue[queue], now - customer.joined, served);
  }

  private void countWait(Customer customer, int subject) {
    if (subjects.asked && timed(customer.joinedCell, subject) && !Double.isNaN(customer.started)) {
      int at = subjects.at(customer.joinedCell, subject);
      double wait = customer.started - customer.joined;
      tally.batch[at + Cohort.STARTED]++;
      tally.batch[at + Cohort.WAITED] += wait;
      tally.batch[at + Cohort.ON_TARGET] += subjects.onTheWait[subject] ? meets(subject, wait) : 0;
      tally.waits[subjects.cohort(customer.joinedCell, subject)].add(wait);
    }
  }

  /** {@code how} is the last flow that the customer counted in. */
  void leftNetwork(Customer customer, Flow how, double now) {
    if (customer.enteredCell != Customer.UNCOUNTED) {
      for (int subject : subjects.ofOrigin[customer.origin]) {
        leaves(customer.enteredCell, subject, now - customer.entered, how == Flow.THROUGHPUT);
      }
    }
  }

  /** A customer who is still there when the run stops, for good unless it was {@code cut} short. */
  void remains(Customer customer, int queue, boolean cut) {
    countWait(customer, subjects.ofQueue[queue]);
    // One who never leaves has no finite delay, but is rightly left out of the other times.
    if (cut || !subjects.asked) {
      unfinished(customer.joinedCell, subjects.ofQueue[queue]);
    }
    if (cut && customer.enteredCell != Customer.UNCOUNTED) {
      for (int subject : subjects.ofOrigin[customer.origin]) {
        unfinished(customer.enteredCell, subject);
      }
    }
  }
}
