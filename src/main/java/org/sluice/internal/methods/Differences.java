package org.sluice.internal.methods;

import java.util.Arrays;
import org.sluice.internal.linear.Operator;
import org.sluice.internal.linear.SparseMatrix;
import org.sluice.internal.ode.OdeSystem;
import org.sluice.internal.util.Doubles;

/** The Jacobian's product with a vector as a central difference, where no formula gives it. */
public final class Differences {
  private static final double RELATIVE_STEP = 1e-6;
  private static final double ONE_SIDED_STEP = 1e-7;

  private Differences() {}

  public static Operator of(OdeSystem system, double time, double[] at) {
    double[] state = at.clone();
    double[] moved = new double[state.length];
    double[] behind = new double[state.length];
    return (vector, out) -> {
      double largest = Doubles.TINY;
      for (int i = 0; i < state.length; i++) {
        largest = Math.max(largest, Math.abs(vector[i]) / (Math.abs(state[i]) + 1e-2));
      }
      double step = RELATIVE_STEP / largest;
      Arrays.setAll(moved, i -> state[i] - step * vector[i]);
      system.derivative(time, moved, behind);
      Arrays.setAll(moved, i -> state[i] + step * vector[i]);
      system.derivative(time, moved, out);
      Arrays.setAll(out, i -> (out[i] - behind[i]) / (2 * step));
    };
  }

  /** The whole Jacobian, column by column, without its zeros. */
  public static SparseMatrix matrix(OdeSystem system, double time, double[] at) {
    double[] state = at.clone();
    double[] base = new double[state.length];
    double[] moved = new double[state.length];
    system.derivative(time, state, base);
    return new SparseMatrix(
        state.length,
        entries -> {
          for (int column = 0; column < state.length; column++) {
            state[column] = at[column] + ONE_SIDED_STEP * (Math.abs(at[column]) + 1e-2);
            system.derivative(time, state, moved);
            for (int row = 0; row < state.length; row++) {
              if (moved[row] != base[row]) {
                entries.add(row, column, (moved[row] - base[row]) / (state[column] - at[column]));
              }
            }
            state[column] = at[column];
          }
        });
  }
}
