package org.sluice.internal.plan;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleValueChecker;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.sluice.internal.methods.fluid.CorrectedSolver;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.Problem;

/**
 * Finds the corrected method's A and B that bring it closest to a reference, in the largest scaled
 * gap.
 */
final class CorrectionFit {
  private static final double RELATIVE_TOLERANCE = 1e-3;
  private static final double ABSOLUTE_TOLERANCE = 1e-6;

  private CorrectionFit() {}

  static double[] against(Problem problem, Trajectory reference) {
    ToDoubleFunction<double[]> error = point -> error(problem, reference, constants(point));
    // B is a time per customer, so its scale depends on the model's units.
    double[] start =
        IntStream.rangeClosed(-4, 4)
            .mapToObj(k -> new double[] {Math.log(0.59 / 0.41), Math.log(0.7) + 2 * k})
            .map(point -> new double[] {point[0], point[1], error.applyAsDouble(point)})
            .min(Comparator.comparingDouble(point -> point[2]))
            .orElseThrow();
    return constants(
        new SimplexOptimizer(new SimpleValueChecker(RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE, 80))
            .optimize(
                MaxEval.unlimited(),
                new ObjectiveFunction(error::applyAsDouble),
                GoalType.MINIMIZE,
                new InitialGuess(Arrays.copyOf(start, 2)),
                new NelderMeadSimplex(2))
            .getPoint());
  }

  private static double[] constants(double[] point) {
    return new double[] {
      0.999 / (1 + Math.exp(-point[0])), Math.exp(Math.max(-20, Math.min(20, point[1])))
    };
  }

  private static double error(Problem problem, Trajectory reference, double[] constants) {
    Table means;
    try {
      means =
          new CorrectedSolver()
              .solve(problem.with(problem.settings().lean(false).withCorrection(constants)))
              .means();
    } catch (Failure tooSharp) {
      return Double.MAX_VALUE;
    }
    double worst = 0;
    for (int k = 0; k < problem.reported().length; k++) {
      for (int t = 0; t < problem.times().length; t++) {
        worst =
            Math.max(
                worst,
                Math.abs(means.get(t, k) - reference.means().get(t, k))
                    / Math.max(1, reference.measures().peak()[k]));
      }
    }
    return worst;
  }
}
