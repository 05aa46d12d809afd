package org.sluice.internal.methods.customers;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Customers in order, in a ring. One who leaves from the middle leaves a gap, closed up later. */
final class WaitingRoom {
  private @Nullable Customer[] ring = new Customer[8];
  private int head;

  /** How many places are in use, gaps included. */
  private int span;

  private int size;

  int size() {
    return size;
  }

  private int index(int place) {
    return (head + place) & (ring.length - 1);
  }

  void addLast(Customer customer) {
    makeRoom();
    seat(customer, index(span - 1));
  }

  void addFirst(Customer customer) {
    makeRoom();
    head = index(-1);
    seat(customer, head);
  }

  private void seat(Customer customer, int index) {
    ring[index] = customer;
    customer.seat = index;
  }

  private void makeRoom() {
    span = size == 0 ? 0 : span;
    if (span == ring.length) {
      if (2 * size > span) {
        // Two copies, end to end, hold the same sequence from the same head.
        ring = Arrays.copyOf(ring, 2 * span);
        System.arraycopy(ring, 0, ring, span, span);
      }
      closeUp();
    }
    span++;
    size++;
  }

  private void closeUp() {
    int kept = 0;
    for (int place = 0; place < span; place++) {
      Customer customer = ring[index(place)];
      if (customer != null) {
        seat(customer, index(kept++));
      }
    }
    span = kept;
  }

  Customer first() {
    while (ring[head] == null) {
      head = index(1);
      span--;
    }
    return Objects.requireNonNull(ring[head]);
  }

  void forEach(Consumer<Customer> visitor) {
    for (int place = 0; place < span; place++) {
      Customer customer = ring[index(place)];
      if (customer != null) {
        visitor.accept(customer);
      }
    }
  }

  Customer removeFirst() {
    Customer first = first();
    head = index(1);
    span--;
    size--;
    return first;
  }

  Customer removeLast() {
    Customer last;
    do {
      last = ring[index(--span)];
    } while (last == null);
    size--;
    return last;
  }

  Customer remove(Customer customer) {
    ring[customer.seat] = null;
    size--;
    return customer;
  }

  /** {@code below} picks one of the numbers below its argument, evenly. */
  Customer removeAny(IntUnaryOperator below) {
    if (span > 4 * size) {
      closeUp();
    }
    Customer customer;
    do {
      customer = ring[index(below.applyAsInt(span))];
    } while (customer == null);
    return remove(customer);
  }
}
