package org.sluice.internal.plan;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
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
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.util.Work;

/** Finds the constants A and B that bring the corrected method closest to a reference. */
final class CorrectionFit {
  private static final double RELATIVE_TOLERANCE = 1e-3;
  private static final double ABSOLUTE_TOLERANCE = 1e-6;

  private CorrectionFit() {}

  /** The corrected method, fitted to the best of the other answers or else to a simulation. */
  static Solution solve(Setup setup, List<Solution> others) {
    Settings settings = setup.problem().settings();
    Solution reference =
        others.stream()
            .filter(solution -> solution.method() != MethodId.FLUID)
            .findFirst()
            .orElseGet(() -> setup.solve(MethodId.SIMULATION, settings));
    double[] found =
        against(setup.posed(MethodId.CORRECTED).with(Set.of()), reference.trajectory());
    setup.findings().add(new RunFinding.CorrectionFitted(reference.method(), found[0], found[1]));
    return setup.solve(MethodId.CORRECTED, settings.withCorrection(found));
  }

  private static double[] against(Problem problem, Trajectory reference) {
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
    Problem trial = problem.with(problem.settings().lean(false).withCorrection(constants));
    // Constants that make the correction too sharp to integrate are as bad as can be.
    return Work.attempt(Double.POSITIVE_INFINITY, () -> new CorrectedSolver().solve(trial))
        .map(
            found ->
                IntStream.range(0, problem.reported().length)
                    .mapToDouble(k -> Checks.curveDistance(problem, found, reference, k))
                    .reduce(0, Math::max))
        .orElse(Double.MAX_VALUE);
  }
}
