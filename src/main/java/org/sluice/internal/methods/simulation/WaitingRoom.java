package org.sluice.internal.methods.simulation;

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
    ring[index(span - 1)] = customer;
  }

  void addFirst(Customer customer) {
    makeRoom();
    head = index(-1);
    ring[head] = customer;
  }

  private void makeRoom() {
    if (span == ring.length) {
      closeUp();
      if (2 * size > ring.length) {
        grow();
      }
    }
    span++;
    size++;
  }

  private void closeUp() {
    int kept = 0;
    for (int place = 0; place < span; place++) {
      Customer customer = ring[index(place)];
      if (customer != null) {
        ring[index(kept++)] = customer;
      }
    }
    span = kept;
  }

  private void grow() {
    @Nullable Customer[] larger = new Customer[2 * ring.length];
    for (int place = 0; place < span; place++) {
      larger[place] = ring[index(place)];
    }
    ring = larger;
    head = 0;
  }

  Customer removeFirst() {
    Customer first;
    do {
      first = ring[head];
      head = index(1);
      span--;
    } while (first == null);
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

  Customer removeAny(Randomness random) {
    if (span > 4 * size) {
      closeUp();
    }
    while (true) {
      int index = index(random.below(span));
      Customer customer = ring[index];
      if (customer != null) {
        ring[index] = null;
        size--;
        return customer;
      }
    }
  }
}
