package org.sluice.internal.closure;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.meanfield.Coupling;
import org.sluice.internal.meanfield.Edges;
import org.sluice.internal.meanfield.SparsePolynomials;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/**
 * The fluid equations: the expected rate of change of each length, when each queue has the law of
 * its own mean.
 *
 * <pre>dx_i/dt = sum over the slots s of queue i of  c_s(u) g_s(x_i)
 *
 * x_i   the mean length of queue i
 * u_s   E[weight_s(n)] under the law with mean x_i; u also holds schedules and gates
 * g_s   E[weight_s(n) * change_s(n)] under that law
 * c_s   the rate at which the rest of the network sets slot s off: see {@link Coupling}</pre>
 *
 * <p>A <em>plain</em> queue, a single server with only the standard slots, has a geometric law and
 * is busy with probability {@code r = x / (1 + x)}. Its equation is then Guffens, Gelenbe and
 * Bastin's (10), {@code dx/dt = c_join - (c_serve + c_remove) r}.
 *
 * <p>{@link #of} is the equation as written. {@link #write} gives the same for every queue, by flat
 * loops over the edges. One instance serves one thread.
 */
public final class Drift {
  /** The mean that stands for a queue which is never empty. */
  public static final double SATURATED = 1e18;

  final Coupling coupling;
  final int size;
  final @Nullable LocalClosure[] closureOf;
  final LocalClosure[] closures;
  final double[] smoothing;
  final double[] values;
  final double[] changes;
  private final double[] inflow;
  final double[] outflow;
  private @Nullable Edges inflows;
  private @Nullable Edges outflows;

  /** The nanoseconds of work in one evaluation, besides the laws that closures list. */
  private final double work;

  private final int[] schedules;
  private final LawFamilies families;
  private final Law plainLaw = new Law();

  public Drift(Coupling coupling) {
    this.coupling = coupling;
    size = coupling.model().size();
    families = new LawFamilies(coupling.model(), coupling.reading());
    closureOf = Closures.of(coupling, families);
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
      inflow[i] = coupling.constants()[coupling.join(i)];
      outflow[i] =
          coupling.constants()[coupling.serve(i)] + coupling.constants()[coupling.remove(i)];
    }
    closures = distinct.toArray(new LocalClosure[0]);
    values = new double[coupling.size()];
    // A join or a signal is set off at every length.
    Arrays.fill(values, coupling.join(0), coupling.standardSlots(), 1);
    changes = new double[closures.length == 0 ? 0 : values.length];
    schedules = coupling.schedules();
    work =
        100
            + 4.0 * coupling.linear().slot().length
            + 10.0 * coupling.products().factors().length
            + 300.0 * closures.length;
    setTime(0, 0);
  }

  public Coupling coupling() {
    return coupling;
  }

  public LawFamilies families() {
    return families;
  }

  public boolean allPlain() {
    return closures.length == 0;
  }

  public boolean plain(int queue) {
    return closureOf[queue] == null;
  }

  /** The queues whose means decide this queue's law. */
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
    coupling.readSchedules(schedules, time, within, values);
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

  /** Sets how busy a deterministic fluid is, and the share of arrivals it admits. */
  public void setFractions(int queue, double busy, double admitted, double[] means) {
    DeterministicClosure closure = (DeterministicClosure) requireNonNull(closureOf[queue]);
    closure.busy = busy;
    closure.admitted = admitted;
    closure.close(means, values, changes);
  }

  /** Takes up the laws with these means. */
  public void close(double[] means, ParallelLoop loops) {
    Work.spend(work);
    if (size <= ParallelLoop.BLOCK) {
      closePlain(means, 0, size);
    } else {
      loops.run(size, (from, to) -> closePlain(means, from, to));
    }
    for (LocalClosure closure : closures) {
      closure.close(means, values, changes);
    }
  }

  /**
   * The absolute value keeps the drift finite, and restoring, at slightly negative trial states.
   */
  private void closePlain(double[] means, int from, int to) {
    for (int i = from; i < to; i++) {
      values[i] = means[i] / (smoothing[i] + Math.abs(means[i]));
    }
  }

  /** Takes up the law of one queue, and of its peers. */
  public void close(double[] means, int queue) {
    LocalClosure closure = closureOf[queue];
    if (closure == null) {
      closePlain(means, queue, queue + 1);
    } else {
      closure.close(means, values, changes);
    }
  }

  public void evaluate(double[] means, double[] out, ParallelLoop loops) {
    close(means, loops);
    write(out, loops);
  }

  /** The drift of every queue under the laws last taken up. */
  public void write(double[] out, ParallelLoop loops) {
    if (closures.length < size) {
      if (inflows == null) {
        inflows = coupling.inflows();
        outflows = coupling.outflows();
      }
      if (size <= ParallelLoop.BLOCK) {
        writePlain(out, 0, size);
      } else {
        loops.run(size, (from, to) -> writePlain(out, from, to));
      }
    }
    for (LocalClosure closure : closures) {
      for (int member : closure.members) {
        out[member] = of(member);
      }
    }
  }

  private void writePlain(double[] out, int from, int to) {
    double[] u = values;
    System.arraycopy(outflow, from, out, from, to - from);
    requireNonNull(outflows).add(from / ParallelLoop.BLOCK, u, out);
    for (int i = from; i < to; i++) {
      out[i] = inflow[i] - out[i] * u[i];
    }
    requireNonNull(inflows).add(from / ParallelLoop.BLOCK, u, out);
    SparsePolynomials products = coupling.products();
    for (int i = from; products.slot().length > 0 && i < to; i++) {
      out[i] +=
          products.sum(coupling.join(i), u)
              - (products.sum(coupling.serve(i), u) + products.sum(coupling.remove(i), u)) * u[i];
    }
  }

  /** The rate at which customers join a plain queue. */
  public double joining(int queue) {
    return coupling.rate(coupling.join(queue), values);
  }

  /** The rate at which customers leave a plain queue while it is busy. */
  public double leaving(int queue) {
    return coupling.rate(coupling.serve(queue), values)
        + coupling.rate(coupling.remove(queue), values);
  }

  /** Makes a plain queue this busy, whatever its mean. */
  public void setBusy(int queue, double busy) {
    values[queue] = busy;
  }

  /** The drift of one queue under the laws last taken up. */
  public double of(int queue) {
    LocalClosure closure = closureOf[queue];
    if (closure == null) {
      return joining(queue) - leaving(queue) * values[queue];
    }
    double sum = 0;
    for (int slot : closure.slots[closure.memberOf(queue)]) {
      sum += coupling.rate(slot, values) * changes[slot];
    }
    return sum;
  }

  /** Writes the queue's flows, in the order of {@link Flow}. */
  public void flows(int queue, double[] out) {
    Arrays.fill(out, 0);
    LocalClosure closure = closureOf[queue];
    if (closure == null) {
      out[Flow.ARRIVALS.index()] = joining(queue);
      out[Flow.THROUGHPUT.index()] = coupling.rate(coupling.serve(queue), values) * values[queue];
      out[Flow.REMOVAL.index()] = coupling.rate(coupling.remove(queue), values) * values[queue];
      return;
    }
    for (int slot : closure.slots[closure.memberOf(queue)]) {
      double rate = coupling.rate(slot, values);
      coupling.kernel(slot).count(rate * values[slot], rate * changes[slot], out);
    }
  }

  /** The queue's law as last taken up; valid until the next call. */
  public Law law(int queue) {
    LocalClosure closure = closureOf[queue];
    if (closure != null) {
      return closure.law(closure.memberOf(queue));
    }
    plainLaw.geometric(values[queue], SATURATED, 1);
    return plainLaw;
  }

  public double busy(int queue) {
    return plain(queue) ? values[queue] : law(queue).busy();
  }

  /** The probability that the queue has no room. */
  public double full(int queue) {
    LocalClosure closure = closureOf[queue];
    return closure == null ? 0 : closure.full(closure.memberOf(queue));
  }

  /** The expected change that a slot makes, each time that it is set off. */
  public double change(int slot) {
    int queue = coupling.owner(slot);
    if (plain(queue)) {
      return slot == coupling.join(queue) ? 1 : -values[queue];
    }
    return changes[slot];
  }

  /** The value of a slot's weight, a schedule or a gate. */
  public double value(int index) {
    return values[index];
  }
}
