package org.sluice.internal.methods.simulation;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.hipparchus.random.RandomDataGenerator;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Distribution;

/**
 * The customers of a queue whose order matters: one with a deadline or a service time.
 *
 * <p>Everyone in service works at the same pace, so one clock of work done serves them all. Each
 * finishes when that clock reaches their mark, and one who is interrupted keeps the work that is
 * left.
 */
final class Line {
  private static final class Customer {
    final long ticket;
    final double joined;

    /**
     * In service, the reading of the work clock at which it ends; waiting, the work left, or NaN.
     */
    double work = Double.NaN;

    Customer(long ticket, double joined) {
      this.ticket = ticket;
      this.joined = joined;
    }
  }

  private final @Nullable Distribution duration;
  private final List<Customer> waiting = new ArrayList<>();
  private final Collection<Customer> serving;
  private int head;
  private long tickets;
  private double work;
  private double pace;
  private double updated;

  Line(@Nullable Distribution duration, double now) {
    this.duration = duration;
    updated = now;
    serving =
        duration == null
            ? new ArrayList<>()
            : new PriorityQueue<>(
                Comparator.<Customer>comparingDouble(customer -> customer.work)
                    .thenComparingLong(customer -> customer.ticket));
  }

  private void advance(double now) {
    work += pace * (now - updated);
    updated = now;
  }

  void add(double now) {
    waiting.add(new Customer(tickets++, now));
  }

  void removeLast() {
    if (waiting.size() > head) {
      waiting.remove(waiting.size() - 1);
    } else {
      takeNewestInService();
    }
  }

  private Customer takeNewestInService() {
    Customer newest =
        Collections.max(serving, Comparator.comparingLong(customer -> customer.ticket));
    serving.remove(newest);
    return newest;
  }

  void abandon(SplittableRandom random) {
    waiting.remove(head + random.nextInt(waiting.size() - head));
  }

  /**
   * Ends a service, and returns when that customer joined. Exponential services end in random
   * order.
   */
  double complete(SplittableRandom random) {
    if (serving instanceof List<Customer> list) {
      Collections.swap(list, list.size() == 1 ? 0 : random.nextInt(list.size()), list.size() - 1);
      return list.remove(list.size() - 1).joined;
    }
    return ((PriorityQueue<Customer>) serving).remove().joined;
  }

  /**
   * Starts or interrupts services to fill these places, and returns when the next timed one ends.
   */
  double settle(double now, int places, double newPace, Supplier<RandomDataGenerator> random) {
    advance(now);
    pace = newPace;
    while (serving.size() > places) {
      Customer interrupted = takeNewestInService();
      interrupted.work -= work;
      if (head > 0) {
        waiting.set(--head, interrupted);
      } else {
        waiting.add(0, interrupted);
      }
    }
    while (serving.size() < places && head < waiting.size()) {
      Customer next = waiting.get(head++);
      if (duration != null) {
        next.work = work + (Double.isNaN(next.work) ? duration.sample(random.get()) : next.work);
      }
      serving.add(next);
    }
    if (head > 32 && 2 * head > waiting.size()) {
      waiting.subList(0, head).clear();
      head = 0;
    }
    return duration == null || serving.isEmpty() || pace == 0
        ? Double.POSITIVE_INFINITY
        : now + Math.max(0, ((PriorityQueue<Customer>) serving).element().work - work) / pace;
  }
}
