package org.sluice.internal.methods.customers;

import java.util.Arrays;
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
  private final @Nullable PatienceHeap patience;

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

  /** Those in service; with durations, a binary heap on their finish tags. */
  private Customer[] serving = new Customer[4];

  private double[] finishTags = new double[4];
  private int busy;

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
    patience =
        limit == null ? null : new PatienceHeap(limit.sampler(Objects.requireNonNull(random)));
    finishes = queue.finishesShift();
    this.anyServed = anyServed;
    this.anyWaiting = anyWaiting;
  }

  public int busy() {
    return busy;
  }

  /** Those who have a server, blocked or not. */
  public int occupied() {
    return busy + blocked;
  }

  Customer firstWaiting() {
    return waiting.first();
  }

  void forEachWaiting(Consumer<Customer> visitor) {
    waiting.forEach(visitor);
  }

  Customer served(int place) {
    return serving[place];
  }

  Customer newestServed() {
    return serving[newestInService()];
  }

  Customer removeWaiting(Customer customer) {
    return stopsWaiting(waiting.remove(customer));
  }

  public int waiting() {
    return waiting.size();
  }

  /** When the next of those who wait gives up, if they have a patience. */
  public double nextToGiveUp() {
    return patience == null ? Double.POSITIVE_INFINITY : patience.firstTime();
  }

  void clear(double now, Consumer<Customer> each) {
    while (waiting.size() > 0) {
      each.accept(waiting.removeLast());
    }
    while (busy > 0) {
      each.accept(serving[--busy]);
    }
    if (patience != null) {
      patience.clear();
    }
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
    if (patience != null) {
      patience.add(customer, now);
    }
  }

  private Customer stopsWaiting(Customer customer) {
    if (patience != null) {
      patience.remove(customer);
    }
    return customer;
  }

  Customer remove(Removal.Pick pick) {
    return switch (pick) {
      case FINISHED -> release(durations != null || busy == 1 ? 0 : anyServed.applyAsInt(busy));
      case WAITING ->
          patience == null ? waiting.removeAny(anyWaiting) : removeWaiting(patience.first());
      case LAST ->
          waiting.size() > 0 ? stopsWaiting(waiting.removeLast()) : release(newestInService());
      case READY -> stopsWaiting(waiting.removeFirst());
    };
  }

  /** Takes out one customer, who is waiting or in service. */
  void withdraw(Customer customer) {
    for (int k = 0; k < busy && !Double.isNaN(customer.started); k++) {
      if (serving[k].ticket == customer.ticket) {
        release(k);
        return;
      }
    }
    removeWaiting(customer);
  }

  private int newestInService() {
    int newest = 0;
    for (int k = 1; k < busy; k++) {
      newest = serving[k].ticket > serving[newest].ticket ? k : newest;
    }
    return newest;
  }

  private Customer release(int place) {
    Customer released = serving[place];
    busy--;
    if (durations == null) {
      serving[place] = serving[busy];
    } else if (place < busy) {
      sift(place, serving[busy], finishTags[busy]);
    }
    return released;
  }

  /**
   * Starts or interrupts services to fill these places, and returns when the next timed one ends.
   */
  public double settle(double now, int places, double newPace) {
    advance(now);
    pace = newPace;
    if (!pooled) {
      while (busy > 0 && busy + blocked > places && !finishes) {
        interrupt(now);
      }
      while (busy + blocked < places && waiting.size() > 0) {
        startFirst(now);
      }
    }
    count(now);
    return durations == null || busy == 0 || pace == 0
        ? Double.POSITIVE_INFINITY
        : now + Math.max(0, finishTags[0] - work) / pace;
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
    serving[newest].work = finishTags[newest] - work;
    Customer interrupted = release(newest);
    waiting.addFirst(interrupted);
    if (patience != null) {
      patience.add(interrupted, now);
    }
  }

  void startFirst(double now) {
    advance(now);
    Customer customer = stopsWaiting(waiting.removeFirst());
    if (busy == serving.length) {
      serving = Arrays.copyOf(serving, 2 * busy);
      finishTags = Arrays.copyOf(finishTags, 2 * busy);
    }
    // One who has waited long is out of the cache, so their record is read only if it must be.
    boolean resumes = interrupts && !Double.isNaN(customer.started);
    if (!resumes) {
      customer.started = now;
    }
    if (durations == null) {
      serving[busy++] = customer;
    } else {
      sift(busy++, customer, work + (resumes ? customer.work : durations.getAsDouble()));
    }
  }

  /** Puts a customer into the heap, whose hole is at {@code hole}. */
  private void sift(int hole, Customer customer, double finishTag) {
    int at = hole;
    while (at > 0 && before(finishTag, customer, (at - 1) / 2)) {
      at = move((at - 1) / 2, at);
    }
    for (int child = 2 * at + 1; child < busy; child = 2 * at + 1) {
      child += child + 1 < busy ? nextIsEarlier(child) : 0;
      if (before(finishTag, customer, child)) {
        break;
      }
      at = move(child, at);
    }
    serving[at] = customer;
    finishTags[at] = finishTag;
  }

  /** 1 or 0, by the sign of the difference, since a branch on it could not be predicted. */
  private int nextIsEarlier(int place) {
    double difference = finishTags[place + 1] - finishTags[place];
    if (Math.abs(difference) > 0) {
      return (int) (Double.doubleToRawLongBits(difference) >>> 63);
    }
    return serving[place + 1].ticket < serving[place].ticket ? 1 : 0;
  }

  private boolean before(double finishTag, Customer customer, int other) {
    return finishTag < finishTags[other]
        || (finishTag == finishTags[other] && customer.ticket < serving[other].ticket);
  }

  private int move(int from, int to) {
    serving[to] = serving[from];
    finishTags[to] = finishTags[from];
    return from;
  }
}
