package org.sluice.internal.closure;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.event.Coupling;
import org.sluice.internal.event.Flow;
import org.sluice.internal.event.Terms;
import org.sluice.internal.util.Team;

/**
 * The fluid equations: the expected rate of change of each length, when each queue has the law of
 * its own mean. For plain queues this is Guffens, Gelenbe and Bastin's (10), with {@code r = x / (1
 * + x)}, and it runs as flat loops over the edges. One instance serves one thread.
 */
public final class Drift {
  /** The mean that stands for a queue which is never empty. */
  public static final double SATURATED = 1e18;

  final Coupling coupling;
  final int size;
  final @Nullable Site[] siteOf;
  final Site[] sites;
  final double[] smoothing;
  final double[] values;
  final double[] changes;
  private final double[] inflow;
  private final double[] outflow;
  private final int[] schedules;
  private final Shapes shapes;
  private final Law plainLaw = new Law();

  public Drift(Coupling coupling) {
    this.coupling = coupling;
    size = coupling.model().size();
    shapes = new Shapes(coupling.model(), coupling.smoothing());
    siteOf = Sites.of(coupling, shapes);
    List<Site> distinct = new ArrayList<>();
    smoothing = new double[size];
    inflow = new double[size];
    outflow = new double[size];
    for (int i = 0; i < size; i++) {
      Site site = siteOf[i];
      if (site != null && site.members[0] == i) {
        distinct.add(site);
      }
      smoothing[i] = site == null ? shapes.smoothing(i) : 1;
      inflow[i] = coupling.constants()[size + i];
      outflow[i] = coupling.constants()[i] + coupling.constants()[2 * size + i];
    }
    sites = distinct.toArray(new Site[0]);
    values = new double[coupling.size()];
    Arrays.fill(values, size, 3 * size, 1);
    changes = new double[sites.length == 0 ? 0 : values.length];
    schedules = coupling.schedules();
    setTime(0, 0);
  }

  public Coupling coupling() {
    return coupling;
  }

  public Shapes shapes() {
    return shapes;
  }

  public boolean allPlain() {
    return sites.length == 0;
  }

  public boolean plain(int queue) {
    return siteOf[queue] == null;
  }

  /** The queues whose means decide this queue's law. */
  public int[] peers(int queue) {
    Site site = siteOf[queue];
    return site == null ? new int[] {queue} : site.members;
  }

  public void setTime(double time, double within) {
    coupling.readSchedules(schedules, time, within, values);
    for (Site site : sites) {
      site.setTime(time, within);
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
    SharpSite site = (SharpSite) requireNonNull(siteOf[queue]);
    site.busy = busy;
    site.admitted = admitted;
    site.close(means, values, changes);
  }

  /** Takes up the laws with these means. */
  public void close(double[] means, Team team) {
    if (size <= Team.BLOCK) {
      closePlain(means, 0, size);
    } else {
      team.run(size, (from, to) -> closePlain(means, from, to));
    }
    for (Site site : sites) {
      site.close(means, values, changes);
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
    Site site = siteOf[queue];
    if (site == null) {
      closePlain(means, queue, queue + 1);
    } else {
      site.close(means, values, changes);
    }
  }

  public void evaluate(double[] means, double[] out, Team team) {
    close(means, team);
    write(out, team);
  }

  /** The drift of every queue under the laws last taken up. */
  public void write(double[] out, Team team) {
    if (sites.length < size) {
      if (size <= Team.BLOCK) {
        writePlain(out, 0, size);
      } else {
        team.run(size, (from, to) -> writePlain(out, from, to));
      }
    }
    for (Site site : sites) {
      for (int member : site.members) {
        out[member] = of(member);
      }
    }
  }

  private void writePlain(double[] out, int from, int to) {
    double[] u = values;
    for (int i = from; i < to; i++) {
      out[i] = inflow[i] - outflow[i] * u[i];
    }
    coupling.inflows().add(from / Team.BLOCK, u, out);
    coupling.outflows().subtract(from / Team.BLOCK, u, out);
    Terms products = coupling.products();
    for (int offset = 0; offset < 3 * size && products.slot().length > 0; offset += size) {
      for (int k = products.start()[offset + from]; k < products.start()[offset + to]; k++) {
        int i = products.slot()[k] - offset;
        out[i] += products.product(k, u, -1) * (offset == size ? 1 : -u[i]);
      }
    }
  }

  /** The rate at which customers join a plain queue. */
  public double joining(int queue) {
    return coupling.rate(size + queue, values);
  }

  /** The rate at which customers leave a plain queue while it is busy. */
  public double leaving(int queue) {
    return coupling.rate(queue, values) + coupling.rate(2 * size + queue, values);
  }

  /** Makes a plain queue this busy, whatever its mean. */
  public void setBusy(int queue, double busy) {
    values[queue] = busy;
  }

  /** The drift of one queue under the laws last taken up. */
  public double of(int queue) {
    Site site = siteOf[queue];
    if (site == null) {
      return joining(queue) - leaving(queue) * values[queue];
    }
    double sum = 0;
    for (int slot : site.slots[site.memberOf(queue)]) {
      sum += coupling.rate(slot, values) * changes[slot];
    }
    return sum;
  }

  /** Writes the queue's flows, in the order of {@link Flow}. */
  public void flows(int queue, double[] out) {
    Arrays.fill(out, 0);
    Site site = siteOf[queue];
    if (site == null) {
      out[Flow.ARRIVALS.index()] = joining(queue);
      out[Flow.THROUGHPUT.index()] = coupling.rate(queue, values) * values[queue];
      out[Flow.REMOVAL.index()] = coupling.rate(2 * size + queue, values) * values[queue];
      return;
    }
    for (int slot : site.slots[site.memberOf(queue)]) {
      double rate = coupling.rate(slot, values);
      coupling.kernel(slot).count(rate * values[slot], rate * changes[slot], out);
    }
  }

  /** The queue's law as last taken up; valid until the next call. */
  public Law law(int queue) {
    Site site = siteOf[queue];
    if (site != null) {
      return site.law(site.memberOf(queue));
    }
    plainLaw.geometric(values[queue], SATURATED, 1);
    return plainLaw;
  }

  public double busy(int queue) {
    return plain(queue) ? values[queue] : law(queue).busy();
  }

  /** The probability that the queue has no room. */
  public double full(int queue) {
    Site site = siteOf[queue];
    return site == null ? 0 : site.full(site.memberOf(queue));
  }

  /** The value of a slot's weight, a schedule or a gate. */
  public double value(int index) {
    return values[index];
  }
}
