package org.sluice.internal.methods.pair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.meanfield.Kernel;
import org.sluice.internal.meanfield.KernelTable;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Queue;

/**
 * A kernel on the lengths from 0 to a top, as diagonals: the weight of each size of jump at each
 * length.
 */
record Band(double[] weights, double[] changes, double greatest, List<Diagonal> diagonals) {
  /** The weights are 0 outside {@code from} up to {@code to}. */
  record Diagonal(int by, double[] weights, int from, int to) {}

  static Band of(Kernel kernel, Queue queue, int top, double within) {
    KernelTable table = new KernelTable(kernel, queue, within);
    table.reach(top);
    Map<Integer, double[]> byJump = new TreeMap<>();
    for (int n = 0; n <= top; n++) {
      int length = n;
      if (table.weights()[n] == 0) {
        continue;
      }
      kernel.outcomes(
          queue,
          n,
          new Effect.Outcomes() {
            @Override
            public void to(int newLength, double probability) {
              byJump
                      .computeIfAbsent(
                          Math.min(newLength, top) - length, by -> new double[top + 1])[length] +=
                  probability * table.weights()[length];
            }

            @Override
            public void redraw(Effect.Redraw law, double probability) {
              throw new IllegalStateException("pair refuses adders");
            }
          });
    }
    List<Diagonal> diagonals = new ArrayList<>();
    byJump.forEach(
        (by, weights) -> {
          int[] used = IntStream.rangeClosed(0, top).filter(n -> weights[n] != 0).toArray();
          if (used.length > 0) {
            diagonals.add(new Diagonal(by, weights, used[0], used[used.length - 1] + 1));
          }
        });
    double[] weights = Arrays.copyOf(table.weights(), top + 1);
    return new Band(
        weights,
        Arrays.copyOf(table.changes(), top + 1),
        DoubleStream.of(weights).max().orElseThrow(),
        diagonals);
  }
}
