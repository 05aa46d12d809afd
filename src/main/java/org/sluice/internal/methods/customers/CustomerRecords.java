package org.sluice.internal.methods.customers;

import java.util.Arrays;

/**
 * One run's spare records. Making new ones would set off the collector, which packs the state of
 * different threads into the same cache lines and so halves their speed.
 */
public final class CustomerRecords {
  private Customer[] spare = new Customer[16];
  private int count;

  private long tickets;

  long ticket() {
    return tickets++;
  }

  public Customer make(double now) {
    Customer customer = count > 0 ? spare[--count] : new Customer();
    customer.enteredCell = Customer.UNCOUNTED;
    customer.joinedCell = Customer.UNCOUNTED;
    customer.entered = now;
    customer.joined = now;
    customer.started = Double.NaN;
    customer.parent = null;
    customer.attempt = null;
    return customer;
  }

  public void recycle(Customer customer) {
    if (count == spare.length) {
      spare = Arrays.copyOf(spare, 2 * count);
    }
    spare[count++] = customer;
  }
}
