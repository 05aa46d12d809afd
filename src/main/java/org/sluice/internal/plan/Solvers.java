package org.sluice.internal.plan;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.methods.exact.ExactSolver;
import org.sluice.internal.methods.fluid.CorrectedSolver;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.methods.marginal.MarginalSolver;
import org.sluice.internal.methods.pair.PairSolver;
import org.sluice.internal.methods.simulation.SimulationSolver;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;

/** The solver behind each method, and which of them suit a model. */
public final class Solvers {
  /** Below this many runs, sampling error is typically worse than the error of marginal. */
  private static final int ENOUGH_RUNS = 4000;

  private static final double QUICK_SECONDS = 2;

  private Solvers() {}

  public static Solver of(MethodId method) {
    return switch (method) {
      case FLUID -> new FluidSolver();
      case CORRECTED -> new CorrectedSolver();
      case MARGINAL -> new MarginalSolver();
      case PAIR -> new PairSolver();
      case SIMULATION -> new SimulationSolver();
      case EXACT -> new ExactSolver();
    };
  }

  /** Whether the method's answer is exact for this model, up to the tolerance. */
  public static boolean exact(MethodId method, Compiled compiled) {
    return of(method).exact(compiled);
  }

  public static boolean supports(MethodId method, Compiled compiled) {
    return of(method).refusal(compiled).isEmpty();
  }

  public static List<MethodId> supporting(Compiled compiled) {
    return Stream.of(MethodId.values()).filter(method -> supports(method, compiled)).toList();
  }

  public static void requireSupport(MethodId method, Compiled compiled) {
    of(method)
        .refusal(compiled)
        .ifPresent(
            what -> {
              throw new Failure(new MethodFault.Unsupported(method, what));
            });
  }

  /** The fluid method, or simulation where that does not apply. */
  public static MethodId quickest(Compiled compiled) {
    return supports(MethodId.FLUID, compiled) ? MethodId.FLUID : MethodId.SIMULATION;
  }

  /** The most accurate method besides fluid that should take under about two seconds. */
  static Optional<MethodId> companion(Problem problem, boolean narrowPeak) {
    Compiled compiled = problem.compiled();
    if (compiled.model().size() > Problem.MOST_DETAILED) {
      return Optional.empty();
    }
    boolean marginalFirst =
        narrowPeak
            || exact(MethodId.MARGINAL, compiled)
            || SimulationSolver.runs(problem) < ENOUGH_RUNS;
    return Stream.of(
            MethodId.EXACT,
            MethodId.PAIR,
            marginalFirst ? MethodId.MARGINAL : MethodId.SIMULATION,
            marginalFirst ? MethodId.SIMULATION : MethodId.MARGINAL)
        .filter(method -> supports(method, compiled) && of(method).cost(problem) < QUICK_SECONDS)
        .findFirst();
  }

  /**
   * A typical error on this model, in the measure of {@link Analysis#distance}; for ranking only.
   */
  static double expectedError(MethodId method, Compiled compiled, Trajectory result) {
    boolean exact = exact(method, compiled);
    return switch (method) {
      case EXACT -> 0;
      case PAIR -> exact ? 1e-6 : 0.01;
      case MARGINAL -> exact ? 1e-6 : 0.03;
      case CORRECTED -> 0.12;
      case FLUID -> 0.4;
      case SIMULATION -> noise(result);
    };
  }

  private static double noise(Trajectory result) {
    Table errors = requireNonNull(result.series().get(Series.STANDARD_ERROR));
    double[] peaks = result.measures().peak();
    double worst =
        IntStream.range(0, peaks.length)
            .mapToDouble(
                k -> 2 * DoubleStream.of(errors.column(k)).max().orElse(0) / Math.max(1, peaks[k]))
            .max()
            .orElse(0);
    return Double.isNaN(worst) ? 0.5 : Math.min(Math.max(worst, 1e-5), 0.39);
  }
}
