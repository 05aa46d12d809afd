package org.sluice.internal.closure;

import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.SparsePolynomials;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.ParallelLoop;

/**
 * The sparse Jacobian of the drift in the means, by the chain rule through the table. A single
 * server's derivative is analytic, and every other closure {@linkplain LocalClosure#differentiate
 * offers} its own.
 */
public final class Jacobian {
  private final Drift drift;
  private final TermTable table;

  /** Of each single server's busy probability. */
  private final double[] busyDerivatives;

  /** For each value and change that a closure writes, its derivative in each member's mean. */
  private final double[][] valueDerivatives;

  private final double[][] changeDerivatives;
  private @Nullable SparseMatrix matrix;

  /** By value, the column of a schedule or a control; empty if they have none. */
  private int[] columns = {};

  public Jacobian(Drift drift) {
    this.drift = drift;
    table = drift.table;
    busyDerivatives = new double[drift.size];
    valueDerivatives = new double[drift.changes.length][];
    changeDerivatives = new double[drift.changes.length][];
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
    double[] moved = drift.closures.length == 0 ? means : means.clone();
    for (LocalClosure closure : drift.closures) {
      closure.differentiate(
          moved, drift.values, drift.changes, valueDerivatives, changeDerivatives);
    }
    drift.close(means, ParallelLoop.ALONE);
    for (int i = 0; i < drift.size; i++) {
      double sum = drift.smoothing[i] + Math.abs(means[i]);
      busyDerivatives[i] = drift.smoothing[i] / (sum * sum);
    }
    return entries -> {
      for (int i = 0; i < drift.size; i++) {
        row(i, entries);
      }
    };
  }

  /** Gives each of the table's schedules a column, after those of the means. */
  public Jacobian withInputs() {
    columns = Ints.places(table.schedules(), table.size());
    return this;
  }

  /** The derivatives of a queue's flows, as rows from the first on, at the means last given. */
  public void flows(int i, int first, SparseMatrix.Entries entries) {
    LocalClosure closure = drift.closureOf[i];
    int[] slots = closure == null ? table.slotsOf(i) : closure.slots[closure.memberOf(i)];
    for (int slot : slots) {
      // Each flow is a part of how often the slot acts, and a part of the change that it makes.
      double[] ofActs = new double[Flow.COUNT];
      double[] ofChange = new double[Flow.COUNT];
      table.kernel(slot).count(1, 0, ofActs);
      table.kernel(slot).count(0, 1, ofChange);
      double rate = table.rate(slot, drift.values);
      for (int flow = 0; flow < Flow.COUNT; flow++) {
        if (ofActs[flow] == 0 && ofChange[flow] == 0) {
          continue;
        }
        throughRate(
            first + flow,
            slot,
            ofActs[flow] * drift.values[slot] + ofChange[flow] * drift.change(slot),
            entries);
        for (int m = 0; closure != null && m < closure.members.length; m++) {
          double slope =
              ofActs[flow] * valueDerivatives[slot][m]
                  + ofChange[flow] * changeDerivatives[slot][m];
          entries.add(first + flow, closure.members[m], rate * slope);
        }
        if (closure == null && slot != table.join(i)) {
          double slope = (slot == table.serve(i) ? ofActs[flow] : 0) - ofChange[flow];
          entries.add(first + flow, i, rate * slope * busyDerivatives[i]);
        }
      }
    }
  }

  private void row(int i, SparseMatrix.Entries entries) {
    LocalClosure closure = drift.closureOf[i];
    if (closure == null) {
      entries.add(i, i, -drift.leaving(i) * busyDerivatives[i]);
      throughRate(i, table.serve(i), -drift.values[i], entries);
      throughRate(i, table.join(i), 1, entries);
      throughRate(i, table.remove(i), -drift.values[i], entries);
      return;
    }
    for (int slot : closure.slots[closure.memberOf(i)]) {
      double rate = table.rate(slot, drift.values);
      for (int m = 0; m < closure.members.length; m++) {
        entries.add(i, closure.members[m], rate * changeDerivatives[slot][m]);
      }
      throughRate(i, slot, drift.changes[slot], entries);
    }
  }

  private void throughRate(int i, int slot, double change, SparseMatrix.Entries entries) {
    SparsePolynomials single = table.linear();
    int[] factors = single.factors();
    double[] coefficients = single.coefficient();
    // The first values are the single servers' busy probabilities, which most terms read.
    int direct = drift.closures.length == 0 ? drift.size : 0;
    for (int k = single.start()[slot], end = single.start()[slot + 1]; k < end; k++) {
      int index = factors[k];
      if (index < direct) {
        entries.add(i, index, change * coefficients[k] * busyDerivatives[index]);
      } else {
        throughValue(i, index, change * coefficients[k], entries);
      }
    }
    if (table.products().slot().length > 0) {
      throughProducts(i, slot, change, entries);
    }
  }

  private void throughProducts(int i, int slot, double change, SparseMatrix.Entries entries) {
    SparsePolynomials products = table.products();
    for (int k = products.start()[slot]; k < products.start()[slot + 1]; k++) {
      for (int f = products.first(k); f < products.first(k + 1); f++) {
        throughValue(
            i, products.factors()[f], change * products.product(k, drift.values, f), entries);
      }
    }
  }

  private void throughValue(int i, int index, double partial, SparseMatrix.Entries entries) {
    int owner = table.owner(index);
    if (owner < 0) {
      if (columns.length > 0 && columns[index] >= 0) {
        entries.add(i, drift.size + columns[index], partial);
      }
      return;
    }
    LocalClosure closure = drift.closureOf[owner];
    if (closure == null) {
      entries.add(i, owner, partial * busyDerivatives[owner]);
    } else {
      for (int m = 0; m < closure.members.length; m++) {
        entries.add(i, closure.members[m], partial * valueDerivatives[index][m]);
      }
    }
  }
}
