package org.sluice.internal.methods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sluice.internal.numerics.OdeSystem;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.numerics.linear.StageSolver;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.Work;

/**
 * {@code dS/dt = J(t) S + F(t)}, with J and F quadratic over each step, through their values at its
 * ends and its middle: its <em>knots</em>. S is stored row by row, so that one entry of J moves all
 * the parameters in one loop.
 */
final class SensitivityEquations implements OdeSystem {
  private final int rows;
  private final int parameters;

  /** Each entry's row, and its column of J or, as the complement, its parameter. */
  private final Ints rowOf = new Ints();

  private final Ints columnOf = new Ints();

  /** The place among those of each value that is given, since an entry may be given in parts. */
  private final Ints placeOf = new Ints();

  private final Map<Long, Integer> places = new HashMap<>();
  private final List<double[]> knots = new ArrayList<>();
  private Doubles times = new Doubles();
  private double[] current = new double[16];
  private int given;

  SensitivityEquations(int rows, int parameters) {
    this.rows = rows;
    this.parameters = parameters;
  }

  /** Starts the next knot. Every knot is given the same entries in the same order. */
  void begin(double time) {
    times.add(time);
    current = new double[current.length];
    knots.add(current);
    given = 0;
  }

  void byState(int row, int column, double value) {
    if (given == placeOf.size()) {
      placeOf.add(
          places.computeIfAbsent(
              (long) row << 32 | (column & 0xffffffffL),
              key -> {
                rowOf.add(row);
                columnOf.add(column);
                return rowOf.size() - 1;
              }));
      if (rowOf.size() > current.length) {
        current = Arrays.copyOf(current, 2 * current.length);
        knots.set(knots.size() - 1, current);
      }
    }
    current[placeOf.get(given++)] += value;
  }

  void byParameter(int row, int parameter, double value) {
    byState(row, ~parameter, value);
  }

  int steps() {
    return knots.size() / 2;
  }

  double from() {
    return times.get(0);
  }

  double to() {
    return times.last();
  }

  /** Keeps only the last knot. */
  void restart() {
    double last = to();
    clear();
    times.add(last);
    knots.add(current);
  }

  void clear() {
    knots.clear();
    times = new Doubles();
  }

  private double[] at(double time) {
    int first = 0;
    while (first + 3 < knots.size() && times.get(first + 2) < time) {
      first += 2;
    }
    double s = (time - times.get(first)) / (times.get(first + 2) - times.get(first));
    double[] values = new double[current.length];
    Doubles.addMultiple(values, (1 - s) * (1 - 2 * s), knots.get(first));
    Doubles.addMultiple(values, 4 * s * (1 - s), knots.get(first + 1));
    Doubles.addMultiple(values, s * (2 * s - 1), knots.get(first + 2));
    return values;
  }

  @Override
  public void derivative(double time, double[] state, double[] out) {
    double[] values = at(time);
    double[][] slopes = new double[rows][];
    double[][] sums = new double[rows][parameters];
    // Arrays of their own let the inner loop be vectorised.
    Arrays.setAll(
        slopes, row -> Arrays.copyOfRange(state, row * parameters, (row + 1) * parameters));
    for (int k = 0; k < rowOf.size(); k++) {
      int column = columnOf.get(k);
      if (column < 0) {
        sums[rowOf.get(k)][~column] += values[k];
      } else if (values[k] != 0) {
        Doubles.addMultiple(sums[rowOf.get(k)], values[k], slopes[column]);
      }
    }
    for (int row = 0; row < rows; row++) {
      System.arraycopy(sums[row], 0, out, row * parameters, parameters);
    }
    Work.spend(rowOf.size() * (6 + 0.3 * parameters) + 2.0 * state.length);
  }

  @Override
  public boolean autonomous() {
    return false;
  }

  /** The parameters share one factorisation. */
  @Override
  public StageSolver linearize(double time, double[] state) {
    double[] values = at(time);
    SparseMatrix.Source entries =
        visitor ->
            IntStream.range(0, rowOf.size())
                .filter(k -> columnOf.get(k) >= 0)
                .forEach(k -> visitor.add(rowOf.get(k), columnOf.get(k), values[k]));
    ShiftedSolver solver = new ShiftedSolver(new SparseMatrix(rows, entries), null);
    return new StageSolver() {
      @Override
      public void factor(double shift) {
        solver.factor(shift);
      }

      @Override
      public boolean solve(double[] right, double[] out, double[] weights, double tolerance) {
        double[] column = new double[rows];
        boolean solved = true;
        for (int p = 0; solved && p < parameters; p++) {
          solved = solver.solve(column(right, p), column, column(weights, p), tolerance);
          for (int row = 0; row < rows; row++) {
            out[row * parameters + p] = column[row];
          }
        }
        return solved;
      }
    };
  }

  private double[] column(double[] all, int parameter) {
    double[] column = new double[rows];
    Arrays.setAll(column, row -> all[row * parameters + parameter]);
    return column;
  }
}
