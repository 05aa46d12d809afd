package org.sluice.internal.methods.customers;

import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.IntUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.Removal;

/**
 * The customers of one queue, in order.
 *
 * <p>Everyone in service works at the same pace, so one virtual clock, the work done, serves them
 * all. Each finishes when that clock reaches their finish tag, and one who is interrupted keeps the
 * work that is left. Exponential services need no finish tags: they end in random order.
 */
public final class Line {
  private final @Nullable DoubleSupplier durations;
  private final @Nullable DoubleSupplier patience;

  /** Whether services go on when their servers are taken away. */
  private final boolean finishes;

  /**
   * Each picks one of the numbers below its argument: of those in service, and of those who wait.
   */
  private final IntUnaryOperator anyServed;

  private final IntUnaryOperator anyWaiting;

  /** Whether a {@link ServerPool} says who is in service. */
  boolean pooled;

  /** How many servers are held by customers who have finished. */
  int blocked;

  private final WaitingRoom waiting = new WaitingRoom();

  /** Those who wait, by when they abandon; empty without a patience. */
  private final CustomerHeap deadlines = new CustomerHeap(CustomerHeap.Order.TIME);

  /** Those in service, by finish tag if they have durations. */
  private final CustomerHeap serving;

  /** Whether a service here has ever been interrupted. */
  private boolean interrupts;

  private double work;
  private double pace;
  private double updated;

  /** The integral of the servers in use, up to when they were last counted, and that count. */
  private double serverTime;

  private double countedAt;
  private int counted;

  /** Without a source of {@code random} times, all of the queue's must be exponential. */
  public Line(
      Queue queue,
      @Nullable UniformRandomProvider random,
      IntUnaryOperator anyServed,
      IntUnaryOperator anyWaiting) {
    Distribution service = queue.serviceTime();
    Distribution limit = queue.patience();
    durations = service == null ? null : service.sampler(Objects.requireNonNull(random));
    patience = limit == null ? null : limit.sampler(Objects.requireNonNull(random));
    serving =
        new CustomerHeap(
            durations == null ? CustomerHeap.Order.NONE : CustomerHeap.Order.TIME_THEN_ARRIVAL);
    finishes = queue.finishesShift();
    this.anyServed = anyServed;
    this.anyWaiting = anyWaiting;
  }

  public int busy() {
    return serving.size();
  }

  /** Those who have a server, blocked or not. */
  public int occupied() {
    return busy() + blocked;
  }

  Customer firstWaiting() {
    return waiting.first();
  }

  void forEachWaiting(Consumer<Customer> visitor) {
    waiting.forEach(visitor);
  }

  Customer served(int place) {
    return serving.get(place);
  }

  Customer newestServed() {
    return serving.get(newestInService());
  }

  Customer removeWaiting(Customer customer) {
    return stopsWaiting(waiting.remove(customer));
  }

  public int waiting() {
    return waiting.size();
  }

  /** When the next of those who wait gives up, if they have a patience. */
  public double nextToGiveUp() {
    return deadlines.size() == 0 ? Double.POSITIVE_INFINITY : deadlines.time(0);
  }

  void clear(double now, Consumer<Customer> each) {
    while (waiting.size() > 0) {
      each.accept(waiting.removeLast());
    }
    while (busy() > 0) {
      each.accept(serving.remove(busy() - 1));
    }
    deadlines.clear();
    blocked = 0;
    counted = 0;
    work = 0;
    pace = 0;
    updated = now;
  }

  void add(Customer customer, double now, long ticket) {
    customer.finished = false;
    customer.transfer = null;
    customer.joined = now;
    customer.started = Double.NaN;
    customer.work = Double.NaN;
    customer.ticket = ticket;
    waiting.addLast(customer);
    startsWaiting(customer, now);
  }

  private void startsWaiting(Customer customer, double now) {
    if (patience != null) {
      deadlines.add(customer, now + patience.getAsDouble());
    }
  }

  private Customer stopsWaiting(Customer customer) {
    return patience == null ? customer : deadlines.remove(customer.rank);
  }

  Customer remove(Removal.Pick pick) {
    return switch (pick) {
      case FINISHED ->
          serving.remove(durations != null || busy() == 1 ? 0 : anyServed.applyAsInt(busy()));
      case WAITING ->
          patience == null ? waiting.removeAny(anyWaiting) : removeWaiting(deadlines.get(0));
      case LAST ->
          waiting() > 0 ? stopsWaiting(waiting.removeLast()) : serving.remove(newestInService());
      case READY -> stopsWaiting(waiting.removeFirst());
    };
  }

  /** Takes out one customer, who is waiting or in service. */
  void withdraw(Customer customer) {
    if (serving.contains(customer)) {
      serving.remove(customer.rank);
    } else {
      removeWaiting(customer);
    }
  }

  private int newestInService() {
    int newest = 0;
    for (int k = 1; k < busy(); k++) {
      newest = serving.get(k).ticket > serving.get(newest).ticket ? k : newest;
    }
    return newest;
  }

  /**
   * Starts or interrupts services to fill these places, and returns when the next timed one ends.
   */
  public double settle(double now, int places, double newPace) {
    advance(now);
    pace = newPace;
    if (!pooled) {
      while (busy() > 0 && occupied() > places && !finishes) {
        interrupt(now);
      }
      while (occupied() < places && waiting.size() > 0) {
        startFirst(now);
      }
    }
    count(now);
    return durations == null || busy() == 0 || pace == 0
        ? Double.POSITIVE_INFINITY
        : now + Math.max(0, serving.time(0) - work) / pace;
  }

  private void count(double now) {
    serverTime += counted * (now - countedAt);
    countedAt = now;
    counted = occupied();
  }

  /** The integral of the servers in use since this was last asked. */
  public double takeServerTime(double now) {
    count(now);
    double taken = serverTime;
    serverTime = 0;
    return taken;
  }

  private void advance(double now) {
    work += pace * (now - updated);
    updated = now;
  }

  /** The latest arrival in service goes back to the head of the line, with fresh patience. */
  void interrupt(double now) {
    advance(now);
    interrupts = true;
    int newest = newestInService();
    serving.get(newest).work = serving.time(newest) - work;
    Customer interrupted = serving.remove(newest);
    waiting.addFirst(interrupted);
    startsWaiting(interrupted, now);
  }

  void startFirst(double now) {
    advance(now);
    Customer customer = stopsWaiting(waiting.removeFirst());
    // One who has waited long is out of the cache, so their record is read only if it must be.
    boolean resumes = interrupts && !Double.isNaN(customer.started);
    if (!resumes) {
      customer.started = now;
    }
    serving.add(
        customer,
        durations == null ? 0 : work + (resumes ? customer.work : durations.getAsDouble()));
  }
}
