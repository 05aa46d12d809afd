package org.sluice.internal.methods.customers;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Machine;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Removal;

/**
 * The lengths, and the customers of those queues that have a {@link Line}, as actions move them. A
 * subclass supplies the probabilities, and is told of what happens.
 */
public abstract class CustomerState implements Machine {
  private static final int NOWHERE = -1;

  protected final int[] lengths;
  protected final @Nullable Line[] lines;
  protected final CustomerRecords customers = new CustomerRecords();
  protected final NetworkProcess process;
  protected double now;

  /**
   * The customer whom the actions are moving, if there is a record of one, and the last flow that
   * they counted in.
   */
  protected @Nullable Customer inHand;

  protected Flow lastFlow = Flow.ARRIVALS;

  /** Null in a network where nobody is ever blocked. */
  @Nullable BlockedCustomers blocking;

  /**
   * Where the customer in hand has finished, and keeps a server until it is known that they can go
   * on.
   */
  private int leaving = NOWHERE;

  protected CustomerState(NetworkProcess process) {
    this.process = process;
    lengths = new int[process.model().size()];
    lines = new Line[lengths.length];
  }

  /** To be called once the lines are made. */
  protected final void open(List<BlockedTransfer> transfers) {
    blocking =
        process.features().holds()
            ? new BlockedCustomers(process, transfers, lengths, lines)
            : null;
  }

  /** A queue's length has changed. */
  protected abstract void changed(int queue, int by, Flow flow);

  /** Who is in service at a queue has changed, and its length has not. */
  protected abstract void restaffed(int queue);

  /** Customers are about to join a queue. */
  protected abstract void find(int queue, int count);

  /** Customers come to a queue and do not get in. */
  protected abstract void lost(int queue, int count);

  /** The record of a customer who comes to a queue and has none yet. */
  protected Customer arriving(int queue) {
    return customers.make(now);
  }

  protected void joins(Customer customer, int queue) {}

  /** A service has ended at a queue where the customer may now be blocked. */
  protected void finishes(Customer customer, int queue) {}

  protected void leftQueue(Customer customer, int queue, Flow how) {}

  protected void leftNetwork(Customer customer, Flow how) {
    customers.recycle(customer);
  }

  @Override
  public final int[] lengths() {
    return lengths;
  }

  /**
   * Takes every customer out of the lines and blocked transfers, and leaves the lengths as they
   * are.
   */
  protected final void clear(ObjIntConsumer<Customer> each) {
    if (blocking != null) {
      blocking.clear(each);
    }
    for (int i = 0; i < lines.length; i++) {
      int queue = i;
      Line line = lines[i];
      if (line != null) {
        line.clear(now, customer -> each.accept(customer, queue));
      }
    }
  }

  /** Puts customers who count in nothing into a queue's line, if it has one. */
  protected final void populate(int queue, int count) {
    Line line = lines[queue];
    for (int k = 0; line != null && k < count; k++) {
      line.add(customers.make(now), now, customers.ticket());
    }
  }

  /** Takes up the groups' present counts of servers. */
  protected final void recount() {
    for (ServerPool pool : blocking == null ? List.<ServerPool>of() : blocking.pools) {
      pool.recount(now(pool.group.count()));
      pool.settle(now);
    }
  }

  protected final void change(int queue, int by, Flow flow) {
    lengths[queue] += by;
    if (blocking != null) {
      blocking.settle(queue, now);
    }
    changed(queue, by, flow);
  }

  @Override
  public final void add(int queue, int count) {
    depart();
    find(queue, count);
    for (int k = 0; lines[queue] != null && k < count; k++) {
      enter(queue);
    }
    change(queue, count, Flow.ARRIVALS);
  }

  private Customer enter(int queue) {
    Customer customer = inHand == null ? arriving(queue) : inHand;
    inHand = null;
    customer.queue = queue;
    joins(customer, queue);
    requireNonNull(lines[queue]).add(customer, now, customers.ticket());
    if (blocking != null && process.model().queue(queue).fork()) {
      blocking.forks(customer, queue);
    }
    return customer;
  }

  @Override
  public final void lose(int queue, int count) {
    depart();
    lost(queue, count);
    lastFlow = Flow.LOSS;
  }

  @Override
  public final void hold(BlockedTransfer transfer) {
    int queue = transfer.from();
    if (transfer.kind() == BlockedTransfer.Kind.ENTRANCE) {
      depart();
      find(queue, 1);
      Customer customer = inHand == null ? arriving(transfer.to()) : inHand;
      inHand = customer;
      enter(queue).transfer = transfer;
      change(queue, 1, Flow.ARRIVALS);
      return;
    }
    requireNonNull(blocking).block(requireNonNull(inHand), transfer, customers.ticket());
    inHand = null;
    leaving = NOWHERE;
    lengths[queue]++;
    restaffed(queue);
  }

  @Override
  public final @Nullable BlockedTransfer ready() {
    release();
    BlockedTransfer transfer = blocking == null ? null : blocking.ready();
    if (transfer != null && transfer.kind() == BlockedTransfer.Kind.TASK) {
      inHand = customers.make(now);
      Customer parent = requireNonNull(requireNonNull(blocking).chosen);
      inHand.parent = parent;
      if (parent.attempt != null) {
        parent.attempt.add(inHand);
      }
      lastFlow = Flow.ARRIVALS;
    }
    return transfer;
  }

  @Override
  public final void remove(Removal removal) {
    int[] queues = removal.bag().queues();
    for (int k = 0; k < queues.length; k++) {
      depart();
      int queue = queues[k];
      int count = removal.bag().counts()[k];
      Line line = lines[queue];
      if (line != null
          && blocking != null
          && removal.pick() == Removal.Pick.FINISHED
          && blocking.mayBlock(queue)) {
        finish(line, queue);
        return;
      }
      for (int taken = 0; line != null && taken < count; taken++) {
        took(pick(line, queue, removal.pick()), queue, removal.flow(), removal.carried());
      }
      if (line == null && removal.carried()) {
        release();
      }
      change(queue, -count, removal.flow());
    }
  }

  private Customer pick(Line line, int queue, Removal.Pick pick) {
    if (blocking == null) {
      return line.remove(pick);
    }
    Queue spec = process.model().queue(queue);
    boolean onlyBlocked = pick == Removal.Pick.LAST && line.waiting() + line.busy() == 0;
    if (pick != Removal.Pick.READY && !spec.fork() && !onlyBlocked) {
      return line.remove(pick);
    }
    Customer customer = onlyBlocked ? blocking.lastBlocked(queue) : requireNonNull(blocking.chosen);
    if (customer.blocked()) {
      return blocking.unblock(customer);
    }
    customer.started = spec.entrance() ? now : customer.started;
    return line.removeWaiting(customer);
  }

  /** Conditions see the queue without the customer, and nobody else is told yet. */
  private void finish(Line line, int queue) {
    release();
    Customer customer = pick(line, queue, Removal.Pick.FINISHED);
    finishes(customer, queue);
    customer.finished = true;
    inHand = customer;
    lastFlow = Flow.THROUGHPUT;
    line.blocked++;
    lengths[queue]--;
    leaving = queue;
  }

  private void depart() {
    if (leaving != NOWHERE) {
      int queue = leaving;
      leaving = NOWHERE;
      requireNonNull(lines[queue]).blocked--;
      lengths[queue]++;
      leftQueue(requireNonNull(inHand), queue, Flow.THROUGHPUT);
      change(queue, -1, Flow.THROUGHPUT);
    }
  }

  private void took(Customer customer, int queue, Flow how, boolean carried) {
    leftQueue(customer, queue, how);
    if (carried) {
      release();
      inHand = customer;
      lastFlow = how;
    } else {
      gone(customer, how);
    }
  }

  /** Lets the customer in hand, if there is one, leave the network. */
  protected final void release() {
    Customer customer = inHand;
    if (customer != null) {
      depart();
      inHand = null;
      gone(customer, lastFlow);
    }
  }

  private void gone(Customer customer, Flow how) {
    if (customer.parent != null) {
      requireNonNull(blocking)
          .taskEnded(customer.parent, how != Flow.THROUGHPUT && how != Flow.ARRIVALS);
      if (customer.attempt != null) {
        requireNonNull(customer.attempt.tasks).remove(customer);
      }
    }
    leftNetwork(customer, how);
  }

  /**
   * A signal takes customers from the back of the line or, if the count is negative, adds new ones.
   */
  protected final void shrink(int queue, int count) {
    if (count == 0) {
      return;
    }
    depart();
    Line line = lines[queue];
    if (line != null) {
      release();
      populate(queue, -count);
      for (int k = 0; k < count; k++) {
        took(pick(line, queue, Removal.Pick.LAST), queue, Flow.REMOVAL, /* carried= */ false);
      }
    }
    change(queue, -count, Flow.REMOVAL);
  }

  /**
   * The queues whose customers wait for each other, and so can never leave; empty if there are
   * none.
   */
  public final BitSet deadlocked() {
    return blocking == null || !blocking.anyBlocked()
        ? new BitSet()
        : new DeadlockSearch(this, blocking).queues();
  }

  /** Takes an attempt's customer out of the network, with all its tasks, wherever they are. */
  protected final void withdraw(Attempt attempt, Customer customer) {
    List<Customer> all = new ArrayList<>(attempt.tasks == null ? List.of() : attempt.tasks);
    all.add(customer);
    for (Customer each : all) {
      int queue = each.queue;
      if (each.blocked()) {
        requireNonNull(blocking).unblock(each);
      } else {
        requireNonNull(lines[queue]).withdraw(each);
      }
      each.parent = null;
      took(each, queue, Flow.REMOVAL, /* carried= */ false);
      change(queue, -1, Flow.REMOVAL);
    }
  }

  /** A reading of a queue. Under processor sharing nobody waits, and in a stock everybody does. */
  @Override
  public double read(Gauge gauge) {
    int queue = gauge.index();
    if (gauge.kind() == Gauge.Kind.LENGTH) {
      return lengths[queue] + process.model().queue(queue).floor();
    }
    double servers = now(process.stations().servers(queue));
    Group staff = process.stations().staffOf(queue);
    Line line = lines[queue];
    boolean shared = staff != null && staff.shared();
    double busy = Math.min(lengths[queue], servers);
    if (process.model().queue(queue).service().is(0)) {
      busy = 0;
    } else if (staff != null && shared) {
      busy = lengths[queue] * Math.min(1, servers / Math.max(1, staff.total(lengths)));
    } else if (line != null) {
      busy = line.occupied();
    }
    if (gauge.kind() == Gauge.Kind.WAITING) {
      return shared ? 0 : lengths[queue] - busy;
    }
    return gauge.kind() == Gauge.Kind.SERVERS ? servers : busy;
  }
}
