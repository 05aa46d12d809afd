package org.sluice.internal.methods.simulation;

import java.util.Arrays;

/**
 * One run's spare records. Making new ones would set off the collector, which packs the state of
 * different threads into the same cache lines and so halves their speed.
 */
final class Customers {
  private Customer[] spare = new Customer[16];
  private int count;

  Customer make(double now) {
    Customer customer = count > 0 ? spare[--count] : new Customer();
    customer.enteredCell = Customer.UNCOUNTED;
    customer.joinedCell = Customer.UNCOUNTED;
    customer.entered = now;
    customer.joined = now;
    customer.started = Double.NaN;
    return customer;
  }

  void recycle(Customer customer) {
    if (count == spare.length) {
      spare = Arrays.copyOf(spare, 2 * count);
    }
    spare[count++] = customer;
  }
}
