package org.sluice.internal.closure;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Edges;
import org.sluice.internal.equations.SparsePolynomials;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/**
 * The fluid equations: the expected rate of change of each length, when each queue has the
 * distribution of its own mean.
 *
 * <pre>dx_i/dt = sum over the slots s of queue i of  c_s(u) g_s(x_i)
 *
 * x_i   the mean length of queue i
 * u_s   E[weight_s(n)] under the distribution with mean x_i; u also holds schedules and gates
 * g_s   E[weight_s(n) * change_s(n)] under that distribution
 * c_s   the rate at which the rest of the network sets slot s off: see {@link TermTable}</pre>
 *
 * <p>A <em>single-server</em> queue, here one with only the standard slots, has a geometric
 * distribution and is busy with probability {@code r = x / (1 + x)}. Its equation is then Guffens,
 * Gelenbe and Bastin's (10), {@code dx/dt = c_join - (c_serve + c_remove) r}.
 *
 * <p>{@link #of} is the equation as written. {@link #write} gives the same for every queue, by flat
 * loops over the edges. One instance serves one thread.
 */
public final class Drift {
  /** The mean that stands for a queue which is never empty. */
  public static final double SATURATED = 1e18;

  final TermTable table;
  final int size;
  final @Nullable LocalClosure[] closureOf;
  final LocalClosure[] closures;
  final double[] smoothing;
  final double[] values;
  final double[] changes;
  private final double[] inflow;
  private final double[] outflow;
  private @Nullable Edges inflows;
  private @Nullable Edges outflows;

  /** The nanoseconds of work in one evaluation, besides the distributions that closures list. */
  private final double work;

  private final int[] schedules;
  private final DistributionFamilies families;
  private final LengthDistribution geometric = new LengthDistribution();

  public Drift(TermTable table) {
    this.table = table;
    size = table.model().size();
    families = new DistributionFamilies(table.model(), table.reading());
    closureOf = Closures.of(table, families);
    List<LocalClosure> distinct = new ArrayList<>();
    smoothing = new double[size];
    inflow = new double[size];
    outflow = new double[size];
    for (int i = 0; i < size; i++) {
      LocalClosure closure = closureOf[i];
      if (closure != null && closure.members[0] == i) {
        distinct.add(closure);
      }
      smoothing[i] = closure == null ? families.smoothing(i) : 1;
      inflow[i] = table.constants()[table.join(i)];
      outflow[i] = table.constants()[table.serve(i)] + table.constants()[table.remove(i)];
    }
    closures = distinct.toArray(new LocalClosure[0]);
    values = new double[table.size()];
    // A join or a signal is set off at every length.
    Arrays.fill(values, table.join(0), table.standardSlots(), 1);
    changes = new double[closures.length == 0 ? 0 : values.length];
    schedules = table.schedules();
    work =
        100
            + 4.0 * table.linear().slot().length
            + 10.0 * table.products().factors().length
            + 300.0 * closures.length;
    setTime(0, 0);
  }

  public TermTable table() {
    return table;
  }

  public DistributionFamilies families() {
    return families;
  }

  public boolean allSingleServer() {
    return closures.length == 0;
  }

  public boolean singleServer(int queue) {
    return closureOf[queue] == null;
  }

  /** These queues, and all others whose means their flows read. */
  public int[] neighbourhood(int[] queues) {
    BitSet needed = new BitSet();
    for (int queue : queues) {
      needed.set(queue);
      for (int slot : table.slotsOf(queue)) {
        table.forEachFactor(
            slot, index -> needed.set(table.owner(index) < 0 ? queue : table.owner(index)));
      }
    }
    return needed.stream().flatMap(queue -> IntStream.of(peers(queue))).distinct().toArray();
  }

  /** The queues whose means decide this queue's distribution. */
  public int[] peers(int queue) {
    LocalClosure closure = closureOf[queue];
    return closure == null ? new int[] {queue} : closure.members;
  }

  /**
   * Lets the closures answer from tables, for an integration that passes the same means again and
   * again. Their answers are then good to about 1e-12, and no longer smooth below that.
   */
  public void tabulate() {
    for (LocalClosure closure : closures) {
      closure.tabulate();
    }
  }

  public void setTime(double time, double within) {
    table.readSchedules(schedules, time, within, values);
    for (LocalClosure closure : closures) {
      closure.setTime(time, within);
    }
  }

  /** Sets a gate that switches; one that no event reads is ignored. */
  public void setGate(int index, double value) {
    if (index >= 0) {
      values[index] = value;
    }
  }

  /** Sets how busy a deterministic fluid is, and the fraction of arrivals it admits. */
  public void setFractions(int queue, double busy, double admitted, double[] means) {
    DeterministicClosure closure = (DeterministicClosure) requireNonNull(closureOf[queue]);
    closure.busy = busy;
    closure.admitted = admitted;
    closure.close(means, values, changes);
  }

  /** Takes up the distributions with these means. */
  public void close(double[] means, ParallelLoop loops) {
    Work.spend(work);
    if (size <= ParallelLoop.BLOCK) {
      closeSingleServers(means, 0, size);
    } else {
      loops.run(size, (from, to) -> closeSingleServers(means, from, to));
    }
    for (LocalClosure closure : closures) {
      closure.close(means, values, changes);
    }
  }

  /**
   * The absolute value keeps the drift finite, and restoring, at slightly negative trial states.
   */
  private void closeSingleServers(double[] means, int from, int to) {
    for (int i = from; i < to; i++) {
      values[i] = means[i] / (smoothing[i] + Math.abs(means[i]));
    }
  }

  /** Takes up the distribution of one queue, and of its peers. */
  public void close(double[] means, int queue) {
    LocalClosure closure = closureOf[queue];
    if (closure == null) {
      closeSingleServers(means, queue, queue + 1);
    } else {
      closure.close(means, values, changes);
    }
  }

  public void evaluate(double[] means, double[] out, ParallelLoop loops) {
    close(means, loops);
    write(out, loops);
  }

  /** The drift of every queue under the distributions last taken up. */
  public void write(double[] out, ParallelLoop loops) {
    if (closures.length < size) {
      if (inflows == null) {
        inflows = table.inflows();
        outflows = table.outflows();
      }
      if (size <= ParallelLoop.BLOCK) {
        writeSingleServers(out, 0, size);
      } else {
        loops.run(size, (from, to) -> writeSingleServers(out, from, to));
      }
    }
    for (LocalClosure closure : closures) {
      for (int member : closure.members) {
        out[member] = of(member);
      }
    }
  }

  private void writeSingleServers(double[] out, int from, int to) {
    double[] u = values;
    System.arraycopy(outflow, from, out, from, to - from);
    requireNonNull(outflows).add(from / ParallelLoop.BLOCK, u, out);
    for (int i = from; i < to; i++) {
      out[i] = inflow[i] - out[i] * u[i];
    }
    requireNonNull(inflows).add(from / ParallelLoop.BLOCK, u, out);
    SparsePolynomials products = table.products();
    for (int i = from; products.slot().length > 0 && i < to; i++) {
      out[i] +=
          products.sum(table.join(i), u)
              - (products.sum(table.serve(i), u) + products.sum(table.remove(i), u)) * u[i];
    }
  }

  /** The rate at which customers join a single-server queue. */
  public double joining(int queue) {
    return table.rate(table.join(queue), values);
  }

  /** The rate at which customers leave a single-server queue while it is busy. */
  public double leaving(int queue) {
    return table.rate(table.serve(queue), values) + table.rate(table.remove(queue), values);
  }

  /** Makes a single-server queue this busy, whatever its mean. */
  public void setBusy(int queue, double busy) {
    values[queue] = busy;
  }

  /** The drift of one queue under the distributions last taken up. */
  public double of(int queue) {
    LocalClosure closure = closureOf[queue];
    if (closure == null) {
      return joining(queue) - leaving(queue) * values[queue];
    }
    double sum = 0;
    for (int slot : closure.slots[closure.memberOf(queue)]) {
      sum += table.rate(slot, values) * changes[slot];
    }
    return sum;
  }

  /** Writes the queue's flows, in the order of {@link Flow}. */
  public void flows(int queue, double[] out) {
    Arrays.fill(out, 0);
    LocalClosure closure = closureOf[queue];
    if (closure == null) {
      out[Flow.ARRIVALS.index()] = joining(queue);
      out[Flow.THROUGHPUT.index()] = table.rate(table.serve(queue), values) * values[queue];
      out[Flow.REMOVAL.index()] = table.rate(table.remove(queue), values) * values[queue];
      return;
    }
    for (int slot : closure.slots[closure.memberOf(queue)]) {
      double rate = table.rate(slot, values);
      table.kernel(slot).count(rate * values[slot], rate * changes[slot], out);
    }
  }

  /** The queue's distribution as last taken up; valid until the next call. */
  public LengthDistribution distribution(int queue) {
    LocalClosure closure = closureOf[queue];
    if (closure != null) {
      return closure.distribution(closure.memberOf(queue));
    }
    geometric.geometric(values[queue], SATURATED, 1);
    return geometric;
  }

  public double busy(int queue) {
    return singleServer(queue) ? values[queue] : distribution(queue).busy();
  }

  /** The probability that the queue has no room. */
  public double full(int queue) {
    LocalClosure closure = closureOf[queue];
    return closure == null ? 0 : closure.full(closure.memberOf(queue));
  }

  /** The expected change that a slot makes, each time that it is set off. */
  public double change(int slot) {
    int queue = table.owner(slot);
    if (singleServer(queue)) {
      return slot == table.join(queue) ? 1 : -values[queue];
    }
    return changes[slot];
  }

  /** The value of a slot's weight, a schedule or a gate. */
  public double value(int index) {
    return values[index];
  }
}
