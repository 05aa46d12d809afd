package org.sluice.internal.methods.pair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sluice.internal.equations.Kernel;
import org.sluice.internal.equations.KernelTable;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Queue;

/**
 * A kernel on the lengths from 0 to a top, as diagonals: the weight of each size of jump at each
 * length.
 *
 * @param flatFrom the length from which the weight stays the same
 */
record Band(
    double[] weights, double[] changes, double greatest, int flatFrom, List<Diagonal> diagonals) {
  /** The weights are 0 outside {@code from} up to {@code to}. */
  record Diagonal(int by, double[] weights, int from, int to) {}

  /** Sorts a kernel's outcomes by the size of their jumps. */
  private static final class Sorter implements Effect.Outcomes {
    final Map<Integer, double[]> byJump = new TreeMap<>();
    final double[] weights;
    int length;

    Sorter(double[] weights) {
      this.weights = weights;
    }

    @Override
    public void to(int newLength, double probability) {
      int by = Math.min(newLength, weights.length - 1) - length;
      double[] diagonal = byJump.get(by);
      if (diagonal == null) {
        diagonal = new double[weights.length];
        byJump.put(by, diagonal);
      }
      diagonal[length] += probability * weights[length];
    }

    @Override
    public void redraw(Effect.Redraw distribution, double probability) {
      throw new IllegalStateException("pair refuses adders");
    }
  }

  static Band of(Kernel kernel, Queue queue, int top, double within) {
    KernelTable table = new KernelTable(kernel, queue, within);
    table.reach(top);
    double[] weights = Arrays.copyOf(table.weights(), top + 1);
    Sorter sorter = new Sorter(weights);
    double greatest = 0;
    int flatFrom = 0;
    for (int n = 0; n <= top; n++) {
      greatest = Math.max(greatest, weights[n]);
      flatFrom = weights[n] == weights[flatFrom] ? flatFrom : n;
      if (weights[n] != 0) {
        sorter.length = n;
        kernel.outcomes(queue, n, sorter);
      }
    }
    List<Diagonal> diagonals = new ArrayList<>();
    for (Map.Entry<Integer, double[]> jump : sorter.byJump.entrySet()) {
      double[] along = jump.getValue();
      int from = 0;
      int to = top + 1;
      while (from < to && along[from] == 0) {
        from++;
      }
      while (from < to && along[to - 1] == 0) {
        to--;
      }
      if (from < to) {
        diagonals.add(new Diagonal(jump.getKey(), along, from, to));
      }
    }
    return new Band(
        weights, Arrays.copyOf(table.changes(), top + 1), greatest, flatFrom, diagonals);
  }
}
