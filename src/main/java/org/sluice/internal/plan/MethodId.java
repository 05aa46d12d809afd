package org.sluice.internal.plan;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.error.InputException;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.methods.exact.ExactSolver;
import org.sluice.internal.methods.fluid.CorrectedSolver;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.methods.marginal.MarginalSolver;
import org.sluice.internal.methods.pair.PairSolver;
import org.sluice.internal.methods.simulation.SimulationSolver;
import org.sluice.internal.model.Feature;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.Problem;

/** The ladder of methods, from the least accurate to the most. */
public enum MethodId {
  FLUID("it follows only the mean of each queue"),
  CORRECTED("the steady-state shape is assumed to bend with the slope"),
  MARGINAL("queues are assumed independent"),
  PAIR("only linked queues are assumed correlated"),
  SIMULATION("it has sampling error"),
  EXACT("");

  /** Below this many runs, sampling error is typically worse than the error of marginal. */
  private static final int ENOUGH_RUNS = 4000;

  private static final double QUICK_SECONDS = 2;

  private final String assumption;

  MethodId(String assumption) {
    this.assumption = assumption;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  public Solver solver() {
    return switch (this) {
      case FLUID -> new FluidSolver();
      case CORRECTED -> new CorrectedSolver();
      case MARGINAL -> new MarginalSolver();
      case PAIR -> new PairSolver();
      case SIMULATION -> new SimulationSolver();
      case EXACT -> new ExactSolver();
    };
  }

  /** Whether its answer is exact for this model, up to the tolerance. */
  public boolean exactFor(Compiled compiled) {
    int size = compiled.model().size();
    return this == EXACT
        || (this == PAIR && size <= 2)
        || (this == MARGINAL && size == 1 && !compiled.uses(Feature.SERVICE_TIME));
  }

  public String standing(Compiled compiled) {
    return exactFor(compiled)
        ? "no approximation beyond the tolerance"
        : this == SIMULATION ? "an estimate: " + assumption : "approximate: " + assumption;
  }

  public void requireSupport(Compiled compiled) {
    solver()
        .refusal(compiled)
        .ifPresent(
            what -> {
              throw new InputException(
                  word()
                      + " does not support "
                      + what
                      + "; methods that support this model: "
                      + Stream.of(values())
                          .filter(other -> other.supports(compiled))
                          .map(MethodId::word)
                          .collect(Collectors.joining(", ")));
            });
  }

  public boolean supports(Compiled compiled) {
    return solver().refusal(compiled).isEmpty();
  }

  /** The fluid method, or simulation where that does not apply. */
  public static MethodId quickest(Compiled compiled) {
    return FLUID.supports(compiled) ? FLUID : SIMULATION;
  }

  /** The most accurate method besides fluid that should take under about two seconds. */
  static Optional<MethodId> companion(Problem problem, boolean narrowPeak) {
    Compiled compiled = problem.compiled();
    if (compiled.model().size() > Problem.MOST_DETAILED) {
      return Optional.empty();
    }
    Predicate<MethodId> quick =
        method -> method.supports(compiled) && method.solver().cost(problem) < QUICK_SECONDS;
    List<MethodId> ladder =
        narrowPeak || MARGINAL.exactFor(compiled) || SimulationSolver.runs(problem) < ENOUGH_RUNS
            ? List.of(EXACT, PAIR, MARGINAL, SIMULATION)
            : List.of(EXACT, PAIR, SIMULATION, MARGINAL);
    return ladder.stream().filter(quick).findFirst();
  }

  /**
   * Its typical error on this model, in the measure of {@link Analysis#distance}; for ranking only.
   */
  double expectedError(Compiled compiled, Trajectory result) {
    if (exactFor(compiled)) {
      return this == EXACT ? 0 : 1e-6;
    }
    if (this != SIMULATION) {
      return this == PAIR ? 0.01 : this == MARGINAL ? 0.03 : this == CORRECTED ? 0.12 : 0.4;
    }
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
