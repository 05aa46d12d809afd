package org.sluice.internal.closure;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.event.Coupling;
import org.sluice.internal.event.Terms;
import org.sluice.internal.linear.SparseMatrix;
import org.sluice.internal.model.Queue;
import org.sluice.internal.util.Team;

/**
 * The sparse Jacobian of the drift, by the chain rule through the coupling.
 *
 * <p>For plain queues every factor is analytic. How any other queue's own expectations move with
 * its mean is a central difference on that queue alone.
 */
public final class Jacobian {
  private final Drift drift;
  private final Coupling coupling;
  private final double[] plainSlopes;

  /** For each value that a site writes, its slope in the mean of each of the site's members. */
  private final double[][] valueSlopes;

  private final double[][] changeSlopes;
  private @Nullable SparseMatrix matrix;

  public Jacobian(Drift drift) {
    this.drift = drift;
    coupling = drift.coupling;
    plainSlopes = new double[drift.size];
    valueSlopes = new double[drift.changes.length][];
    changeSlopes = new double[drift.changes.length][];
    for (Site site : drift.sites) {
      forEachOutput(
          site,
          index -> {
            valueSlopes[index] = new double[site.members.length];
            changeSlopes[index] = new double[site.members.length];
          });
    }
  }

  private static void forEachOutput(Site site, IntConsumer visitor) {
    for (int m = 0; m < site.members.length; m++) {
      for (int slot : site.slots[m]) {
        visitor.accept(slot);
      }
      for (int gate : site.gates[m]) {
        visitor.accept(gate);
      }
    }
  }

  /** The Jacobian at these means, in a matrix that the next call overwrites. */
  public SparseMatrix at(double[] means) {
    SparseMatrix.Source source = entries(means);
    if (matrix == null) {
      matrix = new SparseMatrix(drift.size, source);
    } else {
      matrix.refill(source);
    }
    return matrix;
  }

  /** The entries at these means, always the same ones in the same order; some may repeat. */
  public SparseMatrix.Source entries(double[] means) {
    if (drift.sites.length > 0) {
      double[] moved = means.clone();
      for (Site site : drift.sites) {
        differentiate(site, moved);
      }
    }
    drift.close(means, Team.ALONE);
    for (int i = 0; i < drift.size; i++) {
      double sum = drift.smoothing[i] + Math.abs(means[i]);
      plainSlopes[i] = drift.smoothing[i] / (sum * sum);
    }
    return entries -> {
      for (int i = 0; i < drift.size; i++) {
        row(i, entries);
      }
    };
  }

  private void differentiate(Site site, double[] means) {
    for (int m = 0; m < site.members.length; m++) {
      int member = m;
      int queue = site.members[m];
      double mean = means[queue];
      double room = Math.abs(coupling.model().queue(queue).capacity() - mean);
      double step =
          1e-5
              * (Math.min(Math.abs(mean), room < Queue.UNLIMITED / 2.0 ? room : Double.MAX_VALUE)
                  + 0.01);
      double below = mean >= 0 ? Math.max(0, mean - step) : mean - step;
      means[queue] = below;
      site.close(means, drift.values, drift.changes);
      forEachOutput(
          site,
          index -> {
            valueSlopes[index][member] = drift.values[index];
            changeSlopes[index][member] = drift.changes[index];
          });
      means[queue] = mean + step;
      site.close(means, drift.values, drift.changes);
      double span = mean + step - below;
      forEachOutput(
          site,
          index -> {
            valueSlopes[index][member] = (drift.values[index] - valueSlopes[index][member]) / span;
            changeSlopes[index][member] =
                (drift.changes[index] - changeSlopes[index][member]) / span;
          });
      means[queue] = mean;
    }
  }

  private void row(int i, SparseMatrix.Entries entries) {
    Site site = drift.siteOf[i];
    if (site == null) {
      entries.add(i, i, -drift.leaving(i) * plainSlopes[i]);
      throughRate(i, i, -drift.values[i], entries);
      throughRate(i, drift.size + i, 1, entries);
      throughRate(i, 2 * drift.size + i, -drift.values[i], entries);
      return;
    }
    for (int slot : site.slots[site.memberOf(i)]) {
      double rate = coupling.rate(slot, drift.values);
      for (int m = 0; m < site.members.length; m++) {
        entries.add(i, site.members[m], rate * changeSlopes[slot][m]);
      }
      throughRate(i, slot, drift.changes[slot], entries);
    }
  }

  private void throughRate(int i, int slot, double change, SparseMatrix.Entries entries) {
    Terms linear = coupling.linear();
    for (int k = linear.start()[slot]; k < linear.start()[slot + 1]; k++) {
      throughValue(i, linear.factors()[k], change * linear.coefficient()[k], entries);
    }
    Terms products = coupling.products();
    for (int k = products.start()[slot]; k < products.start()[slot + 1]; k++) {
      for (int f = products.first(k); f < products.first(k + 1); f++) {
        throughValue(
            i, products.factors()[f], change * products.product(k, drift.values, f), entries);
      }
    }
  }

  private void throughValue(int i, int index, double partial, SparseMatrix.Entries entries) {
    int owner = coupling.owner(index);
    if (owner < 0) {
      return;
    }
    Site site = drift.siteOf[owner];
    if (site == null) {
      entries.add(i, owner, partial * plainSlopes[owner]);
    } else {
      for (int m = 0; m < site.members.length; m++) {
        entries.add(i, site.members[m], partial * valueSlopes[index][m]);
      }
    }
  }
}
