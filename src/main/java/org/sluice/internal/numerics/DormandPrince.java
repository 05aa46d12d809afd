package org.sluice.internal.numerics;

import java.util.stream.Stream;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;

/** The Dormand-Prince 5(4) pair: Hipparchus's tableau, and what it does not publish. */
final class DormandPrince {
  private static final DormandPrince54Integrator TABLEAU =
      new DormandPrince54Integrator(0, 1, 1, 1);

  static final double[][] A = TABLEAU.getA();
  static final double[] C = TABLEAU.getC();
  static final StageSum[] STAGES = Stream.of(A).map(StageSum::new).toArray(StageSum[]::new);

  /**
   * The error estimate and dense output: Hairer, Norsett and Wanner, "Solving ODEs I", II.5, II.6.
   */
  static final StageSum ERROR =
      new StageSum(
          71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40);

  static final double[] DENSE = {
    -12715105075.0 / 11282082432.0,
    0,
    87487479700.0 / 32700410799.0,
    -10690763975.0 / 1880347072.0,
    701980252875.0 / 199316789632.0,
    -1453857185.0 / 822651844.0,
    69997945.0 / 29380423.0
  };

  private DormandPrince() {}

  static Step step(double from, double to, double[] start, double[] end, double[][] stages) {
    return new Step(from, to, start, end, stages[0], stages[6], stages, DENSE);
  }

  /**
   * The step size times the largest eigenvalue, from the last two stages, which share a time. Near
   * 3.3 the step is limited by stability (Hairer and Wanner, "Solving ODEs II", IV.2).
   */
  static double stiffness(Step step) {
    double[][] k = step.parts();
    double derivatives = 0;
    double states = 0;
    for (int i = 0; i < k[0].length; i++) {
      double gap = A[5][5] * k[5][i];
      for (int stage = 0; stage < 5; stage++) {
        gap += (A[5][stage] - A[4][stage]) * k[stage][i];
      }
      states += gap * gap;
      derivatives += (k[6][i] - k[5][i]) * (k[6][i] - k[5][i]);
    }
    return states > 0 ? Math.sqrt(derivatives / states) : 0;
  }
}
