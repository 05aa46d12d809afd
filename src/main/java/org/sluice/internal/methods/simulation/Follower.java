package org.sluice.internal.methods.simulation;

import java.util.stream.IntStream;
import org.sluice.internal.methods.customers.Attempt;
import org.sluice.internal.methods.customers.Customer;
import org.sluice.internal.methods.customers.CustomerRecords;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.process.Flow;

/** Times the customers of one run, and knows how many of those who count are still on their way. */
final class Follower {
  private final Following following;
  private final CustomerRecords customers;
  private final LoopSums loopSums;
  private long pending;
  Tally tally;

  Follower(Program program, CustomerRecords customers, Tally tally) {
    following = program.following;
    loopSums = program.loopSums;
    this.customers = customers;
    this.tally = tally;
  }

  void begin() {
    pending = 0;
  }

  boolean done() {
    return pending == 0;
  }

  /** A customer who comes from outside to this queue. */
  Customer enters(int queue, int cell, double now) {
    return starts(customers.make(now), queue, cell);
  }

  /** Starts the journeys of a customer from outside. */
  Customer starts(Customer customer, int queue, int cell) {
    if (following.journeys && cell != Customer.UNCOUNTED) {
      customer.origin = queue;
      customer.enteredCell = cell;
      for (int subject : following.ofOrigin[queue]) {
        tally.ledger.offered(tally.batch, cell, subject, 1);
        pending++;
      }
    }
    return customer;
  }

  void joins(Customer customer, int queue, int cell) {
    int subject = following.ofQueue[queue];
    customer.joinedCell = subject < 0 ? Customer.UNCOUNTED : cell;
    if (customer.joinedCell != Customer.UNCOUNTED) {
      tally.ledger.offered(tally.batch, cell, subject, 1);
      pending++;
    }
  }

  void lost(int queue, int cell, int count) {
    if (following.ofQueue[queue] >= 0) {
      tally.ledger.offered(tally.batch, cell, following.ofQueue[queue], count);
    }
  }

  /** A stay ends with its service, even if the customer is then blocked. */
  void completes(Customer customer, int queue, double now) {
    if (customer.joinedCell != Customer.UNCOUNTED) {
      tally.ledger.completed(
          tally.batch, customer.joinedCell, following.ofQueue[queue], now - customer.joined);
    }
  }

  void leftQueue(Customer customer, int queue, Flow how, double now) {
    if (customer.joinedCell != Customer.UNCOUNTED) {
      tally.ledger.started(tally.batch, customer, following.ofQueue[queue]);
      tally.ledger.left(
          tally.batch,
          customer.joinedCell,
          following.ofQueue[queue],
          now - customer.joined,
          how == Flow.THROUGHPUT && !customer.finished);
      pending--;
    }
  }

  /** {@code how} is the last flow that the customer counted in. */
  void leftNetwork(Customer customer, Flow how, double now) {
    if (customer.enteredCell != Customer.UNCOUNTED) {
      for (int subject : following.ofOrigin[customer.origin]) {
        tally.ledger.left(
            tally.batch,
            customer.enteredCell,
            subject,
            now - customer.entered,
            how == Flow.THROUGHPUT);
        pending--;
      }
    }
    customers.recycle(customer);
  }

  /** A customer who is still there when the run stops, for good unless it was {@code cut} short. */
  void remains(Customer customer, int queue, boolean cut) {
    if (customer.joinedCell != Customer.UNCOUNTED) {
      tally.ledger.started(tally.batch, customer, following.ofQueue[queue]);
      // One who never leaves has no finite delay, but is rightly left out of the other times.
      if (cut || !following.asked) {
        tally.ledger.unfinished(tally.batch, customer.joinedCell, following.ofQueue[queue]);
      }
    }
    if (cut && customer.enteredCell != Customer.UNCOUNTED) {
      IntStream.of(following.ofOrigin[customer.origin])
          .forEach(subject -> tally.ledger.unfinished(tally.batch, customer.enteredCell, subject));
    }
  }

  void count(int cell, int client, Responses.Count count) {
    loopSums.count(tally.batch, cell, client, count);
  }

  private boolean timed(Attempt attempt) {
    return following.asked && attempt.cell != Customer.UNCOUNTED;
  }

  void requests(Attempt first) {
    count(first.cell, first.client, Responses.Count.REQUESTS);
    if (timed(first)) {
      tally.ledger.offered(tally.batch, first.cell, following.firstClient + first.client, 1);
      pending++;
    }
  }

  /** A request ends with this attempt. */
  void answers(Attempt last, boolean succeeded, int cell, double now) {
    count(cell, last.client, succeeded ? Responses.Count.GOODPUT : Responses.Count.FAILURES);
    if (timed(last)) {
      tally.ledger.left(
          tally.batch, last.cell, following.firstClient + last.client, now - last.began, succeeded);
      pending--;
    }
  }

  /** A request that is still open when the run is cut short. */
  void remains(Attempt attempt) {
    if (timed(attempt)) {
      tally.ledger.unfinished(tally.batch, attempt.cell, following.firstClient + attempt.client);
    }
  }
}
