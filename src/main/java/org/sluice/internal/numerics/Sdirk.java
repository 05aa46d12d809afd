package org.sluice.internal.numerics;

import org.sluice.internal.util.Doubles;

/**
 * One step of the L-stable method of order 3 in Alexander, "Diagonally implicit Runge-Kutta methods
 * for stiff O.D.E.'s" (1977). It suits a system whose steps are given, and which can solve an
 * implicit Euler step directly: it takes three such solves, where RODAS takes six and a Jacobian.
 */
public final class Sdirk {
  private static final double GAMMA = 0.435866521508459;

  /** The Butcher tableau below its diagonal of {@link #GAMMA}; the last stage is the result. */
  private static final double[][] STAGES = {
    {},
    {(1 - GAMMA) / 2},
    {-(6 * GAMMA * GAMMA - 16 * GAMMA + 1) / 4, (6 * GAMMA * GAMMA - 20 * GAMMA + 5) / 4}
  };

  /** Solves {@code y = known + span f(elapsed, y)}, with time counted from the step's start. */
  public interface ImplicitEuler {
    double[] solve(double[] known, double elapsed, double span);
  }

  private Sdirk() {}

  public static double[] step(ImplicitEuler euler, double[] start, double span) {
    double[][] changes = new double[STAGES.length][];
    double[] values = start;
    for (int stage = 0; stage < STAGES.length; stage++) {
      double[] known = start.clone();
      for (int earlier = 0; earlier < stage; earlier++) {
        Doubles.addMultiple(known, STAGES[stage][earlier], changes[earlier]);
      }
      values = euler.solve(known, span * (GAMMA + Doubles.sum(STAGES[stage])), GAMMA * span);
      for (int i = 0; i < known.length; i++) {
        known[i] = (values[i] - known[i]) * (1 / GAMMA);
      }
      changes[stage] = known;
    }
    return values;
  }
}
