package org.sluice.internal.closure;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.SparsePolynomials;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.util.ParallelLoop;

/**
 * The sparse Jacobian of the drift, by the chain rule through the coupling.
 *
 * <p>For plain queues every factor is analytic. How any other queue's own expectations move with
 * its mean is a central difference on that queue alone.
 */
public final class Jacobian {

  /** About the cube root of the rounding error, which suits a central difference. */
  private static final double RELATIVE_STEP = 1e-5;

  private final Drift drift;
  private final TermTable table;
  private final double[] plainDerivatives;

  /**
   * For each value that a closure writes, its derivative in the mean of each of the closure's
   * members.
   */
  private final double[][] valueDerivatives;

  private final double[][] changeDerivatives;

  /** Whether every queue is plain, and every rate linear in how busy they are. */
  private final boolean linear;

  private @Nullable SparseMatrix matrix;

  public Jacobian(Drift drift) {
    this.drift = drift;
    table = drift.table;
    linear = drift.allPlain() && table.linearInBusy();
    plainDerivatives = new double[drift.size];
    valueDerivatives = new double[drift.changes.length][];
    changeDerivatives = new double[drift.changes.length][];
    for (LocalClosure closure : drift.closures) {
      forEachOutput(
          closure,
          index -> {
            valueDerivatives[index] = new double[closure.members.length];
            changeDerivatives[index] = new double[closure.members.length];
          });
    }
  }

  private static void forEachOutput(LocalClosure closure, IntConsumer visitor) {
    for (int m = 0; m < closure.members.length; m++) {
      for (int slot : closure.slots[m]) {
        visitor.accept(slot);
      }
      for (int gate : closure.gates[m]) {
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
    if (drift.closures.length > 0) {
      double[] moved = means.clone();
      for (LocalClosure closure : drift.closures) {
        differentiate(closure, moved);
      }
    }
    drift.close(means, ParallelLoop.ALONE);
    for (int i = 0; i < drift.size; i++) {
      double sum = drift.smoothing[i] + Math.abs(means[i]);
      plainDerivatives[i] = drift.smoothing[i] / (sum * sum);
    }
    if (linear) {
      return this::linearEntries;
    }
    return entries -> {
      for (int i = 0; i < drift.size; i++) {
        row(i, entries);
      }
    };
  }

  /** What {@link #row} gives, in two flat loops. */
  private void linearEntries(SparseMatrix.Entries entries) {
    SparsePolynomials terms = table.linear();
    int[] slots = terms.slot();
    int[] sources = terms.factors();
    double[] rates = terms.coefficient();
    double[] busy = drift.values;
    int size = drift.size;
    double[] leaving = drift.outflow.clone();
    for (int k = 0; k < slots.length; k++) {
      int slot = slots[k];
      int source = sources[k];
      boolean joins = slot >= table.join(0) && slot < table.remove(0);
      int queue = slot - (joins ? size : slot < size ? 0 : 2 * size);
      if (!joins) {
        leaving[queue] += rates[k] * busy[source];
      }
      entries.add(queue, source, (joins ? 1 : -busy[queue]) * rates[k] * plainDerivatives[source]);
    }
    for (int i = 0; i < size; i++) {
      entries.add(i, i, -leaving[i] * plainDerivatives[i]);
    }
  }

  private void differentiate(LocalClosure closure, double[] means) {
    for (int m = 0; m < closure.members.length; m++) {
      int member = m;
      int queue = closure.members[m];
      double mean = means[queue];
      double room = Math.abs(table.model().queue(queue).capacity() - mean);
      double step =
          RELATIVE_STEP
              * (Math.min(Math.abs(mean), room < Queue.UNLIMITED / 2.0 ? room : Double.MAX_VALUE)
                  + 0.01);
      double below = mean >= 0 ? Math.max(0, mean - step) : mean - step;
      means[queue] = below;
      closure.close(means, drift.values, drift.changes);
      forEachOutput(
          closure,
          index -> {
            valueDerivatives[index][member] = drift.values[index];
            changeDerivatives[index][member] = drift.changes[index];
          });
      means[queue] = mean + step;
      closure.close(means, drift.values, drift.changes);
      double span = mean + step - below;
      forEachOutput(
          closure,
          index -> {
            valueDerivatives[index][member] =
                (drift.values[index] - valueDerivatives[index][member]) / span;
            changeDerivatives[index][member] =
                (drift.changes[index] - changeDerivatives[index][member]) / span;
          });
      means[queue] = mean;
    }
  }

  private void row(int i, SparseMatrix.Entries entries) {
    LocalClosure closure = drift.closureOf[i];
    if (closure == null) {
      entries.add(i, i, -drift.leaving(i) * plainDerivatives[i]);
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
    for (int k = single.start()[slot]; k < single.start()[slot + 1]; k++) {
      throughValue(i, single.factors()[k], change * single.coefficient()[k], entries);
    }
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
      return;
    }
    LocalClosure closure = drift.closureOf[owner];
    if (closure == null) {
      entries.add(i, owner, partial * plainDerivatives[owner]);
    } else {
      for (int m = 0; m < closure.members.length; m++) {
        entries.add(i, closure.members[m], partial * valueDerivatives[index][m]);
      }
    }
  }
}
