package org.sluice.internal.methods.customers;

import java.util.Arrays;
import java.util.function.DoubleSupplier;

/** The waiting customers of one queue, in a binary heap on the time at which each gives up. */
final class PatienceHeap {
  private final DoubleSupplier durations;
  private Customer[] heap = new Customer[8];
  private int size;

  PatienceHeap(DoubleSupplier durations) {
    this.durations = durations;
  }

  void clear() {
    size = 0;
  }

  void add(Customer customer, double now) {
    if (size == heap.length) {
      heap = Arrays.copyOf(heap, 2 * size);
    }
    customer.givesUp = now + durations.getAsDouble();
    sift(size++, customer);
  }

  void remove(Customer customer) {
    if (customer.rank < --size) {
      sift(customer.rank, heap[size]);
    }
  }

  Customer first() {
    return heap[0];
  }

  double firstTime() {
    return size == 0 ? Double.POSITIVE_INFINITY : heap[0].givesUp;
  }

  private void sift(int hole, Customer customer) {
    int at = hole;
    while (at > 0 && customer.givesUp < heap[(at - 1) / 2].givesUp) {
      at = put(heap[(at - 1) / 2], at);
    }
    for (int child = 2 * at + 1; child < size; child = 2 * at + 1) {
      child += child + 1 < size && heap[child + 1].givesUp < heap[child].givesUp ? 1 : 0;
      if (customer.givesUp <= heap[child].givesUp) {
        break;
      }
      at = put(heap[child], at);
    }
    put(customer, at);
  }

  /** Returns where the customer was. */
  private int put(Customer customer, int at) {
    int before = customer.rank;
    heap[at] = customer;
    customer.rank = at;
    return before;
  }
}
