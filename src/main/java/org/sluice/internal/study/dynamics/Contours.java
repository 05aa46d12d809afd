package org.sluice.internal.study.dynamics;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.numerics.Roots;
import org.sluice.internal.util.Doubles;

/**
 * The borders between the regions of the unit square that have different labels, by marching
 * squares.
 */
final class Contours {
  /** The label of a place that is in no region. */
  static final int NONE = Integer.MIN_VALUE;

  /** How closely a border is placed, as a fraction of the side of a cell. */
  private static final double ACCURACY = 1.0 / 64;

  interface Labels {
    int at(double x, double y);
  }

  private Contours() {}

  /** Short segments, as x and y, with NaN between them. */
  static double[][] of(int cells, Labels labels) {
    int[][] grid = new int[cells + 1][];
    Arrays.setAll(
        grid,
        i ->
            IntStream.rangeClosed(0, cells)
                .map(j -> labels.at((double) i / cells, (double) j / cells))
                .toArray());
    Map<List<Integer>, double[]> crossings = new HashMap<>();
    Doubles[] line = {new Doubles(), new Doubles()};
    for (int cell = 0; cell < cells * cells; cell++) {
      int i = cell / cells;
      int j = cell % cells;
      List<double[]> found =
          Stream.of(
                  List.of(i, j, i + 1, j),
                  List.of(i + 1, j, i + 1, j + 1),
                  List.of(i, j + 1, i + 1, j + 1),
                  List.of(i, j, i, j + 1))
              .filter(
                  side -> differ(grid[side.get(0)][side.get(1)], grid[side.get(2)][side.get(3)]))
              .map(
                  side ->
                      crossings.computeIfAbsent(
                          side, key -> cross(labels, side, cells, grid[side.get(0)][side.get(1)])))
              .toList();
      for (int k = 1; k < found.size(); k += 2) {
        for (int axis = 0; axis < 2; axis++) {
          DoubleStream.of(found.get(k - 1)[axis], found.get(k)[axis], Double.NaN)
              .forEach(line[axis]::add);
        }
      }
    }
    return new double[][] {line[0].toArray(), line[1].toArray()};
  }

  private static boolean differ(int a, int b) {
    return a != b && a != NONE && b != NONE;
  }

  private static double[] cross(Labels labels, List<Integer> side, int cells, int first) {
    DoubleFunction<double[]> at =
        along ->
            new double[] {
              (side.get(0) + along * (side.get(2) - side.get(0))) / cells,
              (side.get(1) + along * (side.get(3) - side.get(1))) / cells
            };
    DoublePredicate beyond = along -> labels.at(at.apply(along)[0], at.apply(along)[1]) != first;
    return at.apply(Roots.firstTrue(beyond, 0, 1, ACCURACY) - ACCURACY / 2);
  }
}
