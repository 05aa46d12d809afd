package org.sluice.internal.methods.customers;

import java.util.Arrays;

/** Customers in a binary heap on a time. A customer is in at most one heap, and knows its place. */
final class CustomerHeap {
  enum Order {
    /** No order is kept, which is all that exponential times need. */
    NONE,
    TIME,
    TIME_THEN_ARRIVAL
  }

  private final boolean sorted;
  private final boolean byArrival;
  private Customer[] customers = new Customer[4];
  private double[] times = new double[4];
  private int size;

  CustomerHeap(Order order) {
    sorted = order != Order.NONE;
    byArrival = order == Order.TIME_THEN_ARRIVAL;
  }

  int size() {
    return size;
  }

  Customer get(int place) {
    return customers[place];
  }

  double time(int place) {
    return times[place];
  }

  boolean contains(Customer customer) {
    return customer.rank < size && customers[customer.rank].equals(customer);
  }

  void clear() {
    size = 0;
  }

  void add(Customer customer, double time) {
    if (size == customers.length) {
      customers = Arrays.copyOf(customers, 2 * size);
      times = Arrays.copyOf(times, 2 * size);
    }
    sift(size++, customer, time);
  }

  Customer remove(int place) {
    Customer removed = customers[place];
    if (place < --size) {
      sift(place, customers[size], times[size]);
    }
    return removed;
  }

  /** Puts a customer into the heap, whose hole is at {@code hole}. */
  private void sift(int hole, Customer customer, double time) {
    int at = hole;
    for (int up = (at - 1) / 2;
        sorted && at > 0 && before(customer, time, customers[up], times[up]);
        up = (at - 1) / 2) {
      put(at, customers[up], times[up]);
      at = up;
    }
    for (int child = 2 * at + 1; sorted && child < size; child = 2 * at + 1) {
      child += child + 1 < size ? nextIsEarlier(child) : 0;
      if (!before(customers[child], times[child], customer, time)) {
        break;
      }
      put(at, customers[child], times[child]);
      at = child;
    }
    put(at, customer, time);
  }

  /** 1 or 0, by the sign of the difference, since a branch on it could not be predicted. */
  private int nextIsEarlier(int place) {
    double difference = times[place + 1] - times[place];
    if (Math.abs(difference) > 0) {
      return (int) (Double.doubleToRawLongBits(difference) >>> 63);
    }
    return byArrival && customers[place + 1].ticket < customers[place].ticket ? 1 : 0;
  }

  private boolean before(Customer one, double time, Customer other, double otherTime) {
    return time < otherTime || (time == otherTime && byArrival && one.ticket < other.ticket);
  }

  private void put(int place, Customer customer, double time) {
    customers[place] = customer;
    times[place] = time;
    customer.rank = place;
  }
}
