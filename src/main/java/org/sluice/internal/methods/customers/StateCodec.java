package org.sluice.internal.methods.customers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.DeadlockCycles;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Stations;
import org.sluice.internal.util.Ints;

/**
 * Writes the customers of a {@link CustomerState} as numbers, and reads them back. What can make no
 * difference to the future is left out, so that equal states get equal numbers.
 *
 * <p>The code is a run-length list of customers in order, each as its place (a queue, and in it
 * service, the waiting room or a blocked transfer), its parent's position among those at forks, who
 * come first, and whether it has failed.
 */
public final class StateCodec {
  private static final int FIELDS = 5;
  private static final int SERVED = -2;
  private static final int WAITING = -1;

  private record Entry(Customer customer, int queue, int status) {}

  private final CustomerState state;
  private final BlockedCustomers blocking;
  private final Model model;
  private final List<BlockedTransfer> transfers;
  private final int[] tracked;

  /**
   * For each queue, the first of those with which it has one order; and whether those in service
   * keep theirs.
   */
  private final int[] orders;

  private final boolean[] keepsOrder;
  private final boolean sharedRoom;

  public StateCodec(CustomerState state, List<BlockedTransfer> transfers) {
    this.state = state;
    this.transfers = transfers;
    blocking = Objects.requireNonNull(state.blocking);
    model = state.process.model();
    tracked = IntStream.range(0, model.size()).filter(i -> state.lines[i] != null).toArray();
    Stations stations = blocking.stations;
    orders = IntStream.range(0, model.size()).map(i -> inLineWith(stations, i)[0]).toArray();
    keepsOrder = new boolean[model.size()];
    IntStream.of(tracked).forEach(i -> keepsOrder[i] = keepsOrder(state.process, i));
    sharedRoom = model.groups().stream().anyMatch(Group::bounded);
  }

  /** The queues whose customers stand in one line with this one's. */
  public static int[] inLineWith(Stations stations, int queue) {
    Group pool = stations.poolOf(queue);
    if (pool == null) {
      return new int[] {queue};
    }
    Group.Servers staff = Objects.requireNonNull(pool.servers());
    return Arrays.copyOfRange(
        pool.members(),
        staff.firstOfRank(pool.placeOf(queue)),
        staff.endOfRank(pool.placeOf(queue)));
  }

  /** Whether the latest arrival in service may be singled out, by an interruption or a signal. */
  public static boolean keepsOrder(NetworkProcess process, int queue) {
    Group pool = process.stations().poolOf(queue);
    return process.stations().servers(queue).varies()
        || DeadlockCycles.struck(process.features(), queue)
        || (pool != null
            && Objects.requireNonNull(pool.servers()).order() == Group.Order.PREEMPTIVE);
  }

  private List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    for (int queue : tracked) {
      Line line = Objects.requireNonNull(state.lines[queue]);
      for (int k = 0; k < line.busy(); k++) {
        entries.add(new Entry(line.served(k), queue, SERVED));
      }
      line.forEachWaiting(customer -> entries.add(waiting(customer, queue)));
    }
    for (int k = 0; k < blocking.transfers.length; k++) {
      int queue = blocking.transfers[k].from();
      blocking.blocked[k].forEach(customer -> entries.add(waiting(customer, queue)));
    }
    return entries;
  }

  private Entry waiting(Customer customer, int queue) {
    BlockedTransfer transfer = customer.transfer;
    return new Entry(customer, queue, transfer == null ? WAITING : transfers.indexOf(transfer));
  }

  private boolean forked(Entry entry) {
    return entry.status == WAITING && model.queue(entry.queue).fork();
  }

  private boolean unordered(Entry entry) {
    return entry.status == SERVED && !keepsOrder[entry.queue];
  }

  /** Customers are in order only among those with the same number here. */
  private long section(Entry entry) {
    if (entry.status >= 0 && transfers.get(entry.status).kind() == BlockedTransfer.Kind.BLOCKED) {
      return 3L * model.size() + (sharedRoom ? 0 : transfers.get(entry.status).to());
    }
    return unordered(entry)
        ? entry.queue
        : (entry.status == SERVED ? 1L : 2L) * model.size() + orders[entry.queue];
  }

  public int[] write() {
    List<Entry> parents = new ArrayList<>();
    List<Entry> others = new ArrayList<>();
    entries().forEach(entry -> (forked(entry) ? parents : others).add(entry));
    others.sort(
        Comparator.comparingLong(this::section).thenComparingLong(entry -> entry.customer.ticket));
    IdentityHashMap<Customer, Integer> numbers = number(parents, others);
    ToIntFunction<Entry> parent = entry -> numbers.getOrDefault(entry.customer.parent, -1);
    if (!parents.isEmpty()) {
      others.sort(
          Comparator.comparingLong(this::section)
              .thenComparingInt(entry -> unordered(entry) ? parent.applyAsInt(entry) : 0));
    }
    parents.addAll(others);
    Ints code = new Ints();
    int[] last = {};
    for (Entry entry : parents) {
      int[] fields = {
        entry.queue,
        entry.status,
        parent.applyAsInt(entry),
        forked(entry) && entry.customer.failed ? 1 : 0
      };
      int count = 1;
      if (Arrays.equals(fields, last)) {
        count += code.get(code.size() - 1);
        code.truncate(code.size() - FIELDS);
      }
      IntStream.of(fields).forEach(code::add);
      code.add(count);
      last = fields;
    }
    return code.toArray();
  }

  /** Sorts those at forks by where their tasks are, and not by when they came. */
  private IdentityHashMap<Customer, Integer> number(List<Entry> parents, List<Entry> others) {
    IdentityHashMap<Customer, Long> hashes = new IdentityHashMap<>();
    for (int k = 0; !parents.isEmpty() && k < others.size(); k++) {
      Entry entry = others.get(k);
      long place = section(entry) + 1 + (unordered(entry) ? 0 : (k + 1L) << 32);
      long hash = Long.rotateLeft(place * 0x9E3779B97F4A7C15L, 29) * 0xBF58476D1CE4E5B9L;
      for (Customer up = entry.customer.parent; up != null; up = up.parent) {
        hashes.merge(up, hash, Long::sum);
      }
    }
    parents.sort(
        Comparator.comparingInt(Entry::queue)
            .thenComparingLong(entry -> hashes.getOrDefault(entry.customer, 0L))
            .thenComparing(entry -> entry.customer.failed));
    IdentityHashMap<Customer, Integer> numbers = new IdentityHashMap<>();
    parents.forEach(entry -> numbers.put(entry.customer, numbers.size()));
    return numbers;
  }

  /** Fills the empty lines and blocked transfers, and returns how many customers that made. */
  public int read(int[] code) {
    List<Customer> made = new ArrayList<>();
    for (int at = 0; at < code.length; at += FIELDS) {
      for (int k = 0; k < code[at + FIELDS - 1]; k++) {
        Customer customer = state.customers.make(0);
        customer.fork = code[at];
        customer.tasks = 0;
        customer.failed = code[at + 3] == 1;
        place(customer, Objects.requireNonNull(state.lines[code[at]]), code[at + 1]);
        made.add(customer);
      }
    }
    for (int at = 0, next = 0; at < code.length; next += code[at + FIELDS - 1], at += FIELDS) {
      for (int k = 0; code[at + 2] >= 0 && k < code[at + FIELDS - 1]; k++) {
        made.get(next + k).parent = made.get(code[at + 2]);
        made.get(code[at + 2]).tasks++;
      }
    }
    return made.size();
  }

  private void place(Customer customer, Line line, int status) {
    BlockedTransfer transfer = status < 0 ? null : transfers.get(status);
    if (transfer != null && transfer.kind() == BlockedTransfer.Kind.BLOCKED) {
      line.blocked++;
      blocking.block(customer, transfer, state.customers.ticket());
      return;
    }
    line.add(customer, 0, state.customers.ticket());
    customer.transfer = transfer;
    if (status == SERVED) {
      line.startFirst(0);
    }
  }
}
