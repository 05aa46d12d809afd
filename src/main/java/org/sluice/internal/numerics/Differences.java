package org.sluice.internal.numerics;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.sluice.internal.numerics.linear.Operator;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.numerics.linear.Triplets;
import org.sluice.internal.util.Doubles;

/**
 * Derivatives by finite differences, where no formula gives them. {@link DifferenceJacobian} serves
 * a system whose whole Jacobian is needed at every step.
 */
public final class Differences {
  private static final double RELATIVE_STEP = 1e-6;

  private Differences() {}

  /** The size in proportion to which a component is moved. */
  static double scale(double value) {
    return Math.abs(value) + 1e-2;
  }

  /** The Jacobian's product with a vector, as a central difference along that vector. */
  public static Operator of(OdeSystem system, double time, double[] at) {
    double[] state = at.clone();
    double[] moved = new double[state.length];
    double[] behind = new double[state.length];
    return (vector, out) -> {
      double largest = Doubles.TINY;
      for (int i = 0; i < state.length; i++) {
        largest = Math.max(largest, Math.abs(vector[i]) / scale(state[i]));
      }
      double step = RELATIVE_STEP / largest;
      Arrays.setAll(moved, i -> state[i] - step * vector[i]);
      system.derivative(time, moved, behind);
      Arrays.setAll(moved, i -> state[i] + step * vector[i]);
      system.derivative(time, moved, out);
      Arrays.setAll(out, i -> (out[i] - behind[i]) / (2 * step));
    };
  }

  /**
   * The Jacobian by central differences, at the nearest state within the bounds. The system is
   * never evaluated outside them, so the differences are one-sided at a bound.
   */
  public static SparseMatrix central(
      OdeSystem system, double time, double[] at, double[] lower, double[] upper) {
    double[] inside = new double[at.length];
    Arrays.setAll(inside, i -> Math.max(lower[i], Math.min(upper[i], at[i])));
    Operator function = (state, out) -> system.derivative(time, state, out);
    Triplets entries = new Triplets();
    for (int j = 0; j < at.length; j++) {
      double step = RELATIVE_STEP * scale(inside[j]);
      double high = Math.min(upper[j], inside[j] + step);
      double low = Math.max(lower[j], inside[j] - step);
      if (high > low) {
        double[] ahead = valueWith(function, inside, j, high);
        addColumn(entries, j, ahead, valueWith(function, inside, j, low), high - low);
      }
    }
    return new SparseMatrix(at.length, entries);
  }

  /** The Jacobian of a square system with this value, by one signed step in each component. */
  public static Triplets forward(
      Operator function, double[] at, double[] value, IntToDoubleFunction step) {
    Triplets entries = new Triplets();
    for (int j = 0; j < at.length; j++) {
      double moved = at[j] + step.applyAsDouble(j);
      addColumn(entries, j, valueWith(function, at, j, moved), value, moved - at[j]);
    }
    return entries;
  }

  /** Writes the partial derivative in time, at the start of a step of this span. */
  static void inTime(
      OdeSystem system,
      Tolerance tolerance,
      double time,
      double span,
      double[] state,
      double[] value,
      double[] out) {
    // A short difference would magnify the rounding.
    double coarse = system.rounded() ? 1e6 * tolerance.relative() * tolerance.relative() : 0;
    double fraction = Math.min(1e-2, Math.max(RELATIVE_STEP, coarse));
    double later = time + Math.max(fraction * span, 64 * Math.ulp(time));
    system.derivative(later, state, out);
    Arrays.setAll(out, i -> (out[i] - value[i]) / (later - time));
  }

  private static double[] valueWith(Operator function, double[] at, int component, double value) {
    double[] moved = at.clone();
    moved[component] = value;
    double[] out = new double[at.length];
    function.apply(moved, out);
    return out;
  }

  private static void addColumn(
      Triplets entries, int column, double[] ahead, double[] behind, double step) {
    for (int row = 0; row < ahead.length; row++) {
      if (ahead[row] != behind[row]) {
        entries.add(row, column, (ahead[row] - behind[row]) / step);
      }
    }
  }
}
