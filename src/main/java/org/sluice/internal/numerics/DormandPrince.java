package org.sluice.internal.numerics;

import java.util.Arrays;
import java.util.stream.Stream;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;
import org.sluice.internal.util.ParallelLoop;

/**
 * The Dormand-Prince 5(4) pair in place, with Hipparchus's tableau. It serves large and repeated
 * solves, where Hipparchus's own integrator spends its time copying. Its loops vectorise, and
 * threads share them.
 */
final class DormandPrince extends AdaptiveStepper {
  static final StepControl.Gains GAINS = new StepControl.Gains(1.0 / 5, 0.9, 0.04, 10);

  private static final DormandPrince54Integrator TABLEAU =
      new DormandPrince54Integrator(0, 1, 1, 1);

  private static final double[][] A = TABLEAU.getA();
  private static final double[] C = TABLEAU.getC();
  static final StageSum[] STAGES = Stream.of(A).map(StageSum::new).toArray(StageSum[]::new);

  /**
   * The error estimate and dense output: Hairer, Norsett and Wanner, "Solving ODEs I", II.5, II.6.
   */
  static final StageSum ERROR =
      new StageSum(
          71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40);

  private static final double[] DENSE = {
    -12715105075.0 / 11282082432.0,
    0,
    87487479700.0 / 32700410799.0,
    -10690763975.0 / 1880347072.0,
    701980252875.0 / 199316789632.0,
    -1453857185.0 / 822651844.0,
    69997945.0 / 29380423.0
  };

  private final ParallelLoop loops;
  private final double[][] stages = new double[7][];

  DormandPrince(Tolerance tolerance, ParallelLoop loops) {
    super("Dormand-Prince 5(4), in place", tolerance, GAINS, 6);
    this.loops = loops;
  }

  @Override
  double attempt(OdeSystem system, double time, double end) {
    double span = end - time;
    stages[0] = derivative;
    System.arraycopy(work, 1, stages, 1, 5);
    stages[6] = nextDerivative;
    for (int stage = 1; stage <= 6; stage++) {
      StageSum sum = STAGES[stage - 1];
      loops.run(state.length, (from, to) -> sum.add(state, span, stages, next, from, to));
      system.derivative(time + C[stage - 1] * span, next, stages[stage]);
    }
    double[] errors = work[0];
    return loops.rootMeanSquare(
        state.length,
        (from, to) -> {
          Arrays.fill(errors, from, to, 0);
          ERROR.add(errors, span, stages, errors, from, to);
          return tolerance.squares(errors, state, next, from, to);
        });
  }

  @Override
  Step step(double time, double end) {
    return step(time, end, state, next, stages);
  }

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
      double difference = A[5][5] * k[5][i];
      for (int stage = 0; stage < 5; stage++) {
        difference += (A[5][stage] - A[4][stage]) * k[stage][i];
      }
      states += difference * difference;
      derivatives += (k[6][i] - k[5][i]) * (k[6][i] - k[5][i]);
    }
    return states > 0 ? Math.sqrt(derivatives / states) : 0;
  }
}
