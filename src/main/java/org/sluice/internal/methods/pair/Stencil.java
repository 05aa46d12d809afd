package org.sluice.internal.methods.pair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sluice.internal.util.Doubles;

/**
 * The effect of all the jumps on a grid, a row at a time: the fast form of {@link Jump#add}.
 *
 * <p>The compiler vectorises only a short loop that reads every array at one index. So each row is
 * copied out beside its neighbours, which are shifted to line up with it.
 */
final class Stencil {
  /** A jump from under this fraction of the columns is quicker on its own. */
  private static final double NARROW = 0.2;

  /** For each side, the rate at each length of a step up that leaves the other side as it is. */
  final double[][] up;

  final double[][] down;

  private final Grid grid;
  private final int columns;
  private final List<Jump> narrow = new ArrayList<>();
  private Wide[] wide = {};

  /** The rates of the steps along a row: into each column from either side, and out of it. */
  private final double[] fromLeft;

  private final double[] fromRight;
  private final double[] sideways;

  private final double[][] window;
  private final double[] left;
  private final double[] right;
  private final double[] sum;

  /** A jump's weights by the column that it leaves and by that it reaches, and a row of sources. */
  private record Wide(Jump jump, double[] leaving, double[] reaching, double[] sources) {}

  Stencil(Grid grid) {
    this.grid = grid;
    columns = grid.columns();
    up = new double[][] {new double[grid.rows()], new double[columns]};
    down = new double[][] {new double[grid.rows()], new double[columns]};
    fromLeft = new double[columns];
    fromRight = new double[columns];
    sideways = new double[columns];
    window = new double[3][columns];
    left = new double[columns];
    right = new double[columns];
    sum = new double[columns];
  }

  void include(Jump jump) {
    if (jump.first().by() == 0 && jump.second().by() == 0) {
      return;
    }
    if (jump.second().to() - jump.second().from() < NARROW * columns) {
      narrow.add(jump);
      return;
    }
    wide = Arrays.copyOf(wide, wide.length + 1);
    wide[wide.length - 1] =
        new Wide(jump, new double[columns], new double[columns], new double[columns]);
  }

  /** Overwrites the grid's part of {@code out}. */
  void apply(double[] state, double[] out) {
    System.arraycopy(up[1], 0, fromLeft, 1, columns - 1);
    System.arraycopy(down[1], 1, fromRight, 0, columns - 1);
    System.arraycopy(up[1], 0, sideways, 0, columns);
    Doubles.addMultiple(sideways, 1, down[1]);
    for (Wide each : wide) {
      Band.Diagonal across = each.jump.second();
      for (int m = across.from(); m < across.to(); m++) {
        each.leaving[m] = each.jump.ofColumn(m);
      }
      copy(each.leaving, 0, across, each.reaching);
    }
    System.arraycopy(state, grid.offset(), window[0], 0, columns);
    for (int n = 0; n < grid.rows(); n++) {
      row(n, state, out);
    }
    for (Jump jump : narrow) {
      jump.add(grid, state, out);
    }
  }

  private void row(int n, double[] state, double[] out) {
    int start = grid.offset() + n * columns;
    boolean last = n + 1 == grid.rows();
    double[] here = window[n % 3];
    double[] above = n == 0 ? here : window[(n - 1) % 3];
    double[] below = window[(n + 1) % 3];
    System.arraycopy(state, last ? start : start + columns, below, 0, columns);
    System.arraycopy(state, start, left, 1, columns - 1);
    System.arraycopy(state, start + 1, right, 0, columns - 1);
    double rise = n == 0 ? 0 : up[0][n - 1];
    double fall = last ? 0 : down[0][n + 1];
    between(sum, rise, above, fall, below, up[0][n] + down[0][n], sideways, here);
    along(sum, fromLeft, left, fromRight, right);
    for (Wide each : wide) {
      int source = n - each.jump.first().by();
      double gain = source < 0 || source >= grid.rows() ? 0 : each.jump.ofRow(source);
      double loss = each.jump.ofRow(n);
      if (gain != 0) {
        copy(state, grid.offset() + source * columns, each.jump.second(), each.sources);
      }
      if (gain != 0 || loss != 0) {
        exchange(
            sum, gain, each.reaching, gain == 0 ? here : each.sources, loss, each.leaving, here);
      }
    }
    System.arraycopy(sum, 0, out, start, columns);
  }

  /** Copies each entry of a row to the column to which the diagonal takes it. */
  private static void copy(double[] row, int start, Band.Diagonal by, double[] out) {
    System.arraycopy(row, start + by.from(), out, by.from() + by.by(), by.to() - by.from());
  }

  private static void between(
      double[] sum,
      double rise,
      double[] above,
      double fall,
      double[] below,
      double leaving,
      double[] sideways,
      double[] here) {
    for (int m = 0; m < sum.length; m++) {
      sum[m] = rise * above[m] + fall * below[m] - (leaving + sideways[m]) * here[m];
    }
  }

  private static void along(
      double[] sum, double[] fromLeft, double[] left, double[] fromRight, double[] right) {
    for (int m = 0; m < sum.length; m++) {
      sum[m] += fromLeft[m] * left[m] + fromRight[m] * right[m];
    }
  }

  private static void exchange(
      double[] sum,
      double gain,
      double[] reaching,
      double[] sources,
      double loss,
      double[] leaving,
      double[] here) {
    for (int m = 0; m < sum.length; m++) {
      sum[m] += gain * reaching[m] * sources[m] - loss * leaving[m] * here[m];
    }
  }
}
