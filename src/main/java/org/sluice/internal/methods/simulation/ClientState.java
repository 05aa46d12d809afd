package org.sluice.internal.methods.simulation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.methods.customers.Attempt;
import org.sluice.internal.methods.customers.Customer;
import org.sluice.internal.model.Client;
import org.sluice.internal.observe.Responses;

/**
 * The clients of one run: the attempts that they wait for, and those that they have yet to send.
 */
final class ClientState {
  /** An answer at exactly the timeout is in time, whatever the rounding of the clock. */
  private static final double SLACK = 1e-12;

  /** A client is down once this fraction of its recent attempts have failed. */
  private static final double DOWN = 0.9;

  /** The weight of the latest attempt in that fraction. */
  private static final double RECENT = 0.1;

  private final Client[] clients;
  private final Program program;
  private final CustomerTimer timer;

  /**
   * For each client, in the order in which they time out. Those already answered have no customer.
   */
  private final List<Deque<Attempt>> sent = new ArrayList<>();

  private final PriorityQueue<Attempt> paused =
      new PriorityQueue<>(Comparator.comparingDouble(attempt -> attempt.due));

  /** When each client's oldest open attempt times out. */
  private final EventCalendar timeouts;

  private final DoubleSupplier[][] pauses;
  private final double[] tokens;
  private final double[] failing;

  /** When each client was last not down. */
  private final double[] lastUp;

  ClientState(Program program, CustomerTimer timer, Randomness random) {
    this.program = program;
    clients = program.model.clients().toArray(Client[]::new);
    this.timer = timer;
    timeouts = new EventCalendar(clients.length);
    pauses = new DoubleSupplier[clients.length][];
    for (int c = 0; c < clients.length; c++) {
      sent.add(new ArrayDeque<>());
      pauses[c] =
          clients[c].backoff().stream()
              .map(distribution -> distribution.sampler(random))
              .toArray(DoubleSupplier[]::new);
    }
    tokens = new double[clients.length];
    failing = new double[clients.length];
    lastUp = new double[clients.length];
  }

  void begin() {
    paused.clear();
    timeouts.clear();
    for (int c = 0; c < clients.length; c++) {
      Client.Budget budget = clients[c].budget();
      sent.get(c).clear();
      tokens[c] = budget == null ? Double.POSITIVE_INFINITY : budget.burst();
      failing[c] = 0;
      lastUp[c] = 0;
    }
  }

  /** The first attempt of a new request. */
  Attempt request(int client, int cell, double now) {
    Client.Budget budget = clients[client].budget();
    if (budget != null) {
      tokens[client] = Math.min(budget.burst(), tokens[client] + budget.ratio());
    }
    count(cell, client, Responses.Count.REQUESTS);
    timer.arrives(cell, program.subjects.ofClient(client));
    return new Attempt(client, 0, cell, now);
  }

  private void count(int cell, int client, Responses.Count count) {
    program.feedback.count(timer.tally.batch, cell, client, count);
  }

  void send(Attempt attempt, Customer customer, int cell, double now) {
    attempt.customer = customer;
    attempt.due = now + clients[attempt.client].limit() * (1 + SLACK) + 16 * Math.ulp(now);
    customer.attempt = attempt;
    sent.get(attempt.client).add(attempt);
    review(attempt.client);
    count(cell, attempt.client, Responses.Count.ATTEMPTS);
  }

  /** The attempt that next times out or, if it has no customer, is next to be sent. */
  @Nullable Attempt first() {
    Attempt first = paused.peek();
    return timeouts.firstTime() < (first == null ? Double.POSITIVE_INFINITY : first.due)
        ? sent.get(timeouts.first()).peek()
        : first;
  }

  private void review(int client) {
    Deque<Attempt> own = sent.get(client);
    Attempt head = own.peek();
    for (; head != null && head.customer == null; head = own.peek()) {
      own.remove();
    }
    timeouts.set(client, head == null ? Double.POSITIVE_INFINITY : head.due);
  }

  /** Takes the {@link #first} attempt off the list of those to be sent. */
  void resumed() {
    paused.remove();
  }

  /** The client stops waiting for an attempt. */
  void ends(Attempt attempt, boolean succeeded, int cell, double now) {
    int c = attempt.client;
    attempt.customer = null;
    review(c);
    lastUp[c] = failing[c] > DOWN ? lastUp[c] : now;
    failing[c] += RECENT * ((succeeded ? 0 : 1) - failing[c]);
    if (succeeded || attempt.number + 1 >= clients[c].attempts() || tokens[c] < 1 - SLACK) {
      count(cell, c, succeeded ? Responses.Count.GOODPUT : Responses.Count.FAILURES);
      timer.leaves(attempt.cell, program.subjects.ofClient(c), now - attempt.began, succeeded);
      return;
    }
    tokens[c]--;
    Attempt retry = new Attempt(c, attempt.number + 1, attempt.cell, attempt.began);
    retry.due = now + pauses[c][Math.min(attempt.number, pauses[c].length - 1)].getAsDouble();
    paused.add(retry);
  }

  /** Whether it has been down since this time. */
  boolean down(int client, double since) {
    return failing[client] > DOWN && lastUp[client] <= since;
  }

  /** One attempt for each request that is still open. */
  Stream<Attempt> open() {
    return Stream.concat(
        paused.stream(),
        sent.stream().flatMap(Deque::stream).filter(attempt -> attempt.customer != null));
  }
}
