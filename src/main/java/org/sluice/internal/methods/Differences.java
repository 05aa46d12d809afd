package org.sluice.internal.methods;

import java.util.Arrays;
import org.sluice.internal.numerics.OdeSystem;
import org.sluice.internal.numerics.linear.Operator;
import org.sluice.internal.util.Doubles;

/** The Jacobian's product with a vector as a central difference, where no formula gives it. */
public final class Differences {
  private static final double RELATIVE_STEP = 1e-6;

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
}
