package org.sluice.internal.methods.simulation;

import static java.util.Objects.requireNonNull;

import java.util.function.BooleanSupplier;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.methods.exact.ExactSolver;
import org.sluice.internal.model.Feature;
import org.sluice.internal.observe.LongRunDriver;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Support;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Ceiling;

/** Averages sample paths. */
public final class SimulationSolver implements Solver {
  private static final Support SUPPORT =
      ExactSolver.SUPPORT.and(
          Feature.SERVICE_TIME,
          Feature.PATIENCE,
          Feature.SHIFT_FINISH,
          Feature.INTERARRIVAL_TIME,
          Feature.REPLAY,
          Feature.DEADLINE,
          Feature.CLIENTS,
          Feature.CANCEL,
          Feature.STATE_SERVERS,
          Feature.VARIABLES,
          Feature.LAG,
          Feature.COUNTER_AT_REST);

  /** Unless told otherwise it makes as many runs as this much work pays for, within two limits. */
  private static final double SECONDS = 1.5;

  private static final int MIN_RUNS = 10;
  private static final int MAX_RUNS = 20_000;

  /** The fraction of a simulation's work that may go on what happens after its end. */
  private static final double POST_HORIZON_FRACTION = 0.3;

  private static final int MIN_POST_HORIZON_RUNS = 8;

  /**
   * A cycle is measured over this many periods, if that is at most this many times as long as the
   * run.
   */
  private static final int CYCLES = 10;

  private static final double MAX_STRETCH = 100;

  @Override
  public Support support() {
    return SUPPORT;
  }

  @Override
  public double cost(Problem problem) {
    int asked = problem.settings().runs();
    return new Ensemble(problem, 1).forecast(asked > 0 ? asked : MIN_RUNS);
  }

  @Override
  public Trajectory solve(Problem problem) {
    int asked = problem.settings().runs();
    Ensemble ensemble = new Ensemble(problem, asked > 0 ? asked : MAX_RUNS);
    Ceiling.SIMULATION_TIME.require(ensemble.forecast(asked > 0 ? asked : MIN_RUNS));
    if (asked == 0) {
      ensemble.extendTo(MIN_RUNS);
      ensemble.extendTo(Ensemble.rounded(ensemble.affordable(SECONDS)));
    } else {
      ensemble.extendTo(asked);
    }
    return withPostHorizon(problem, ensemble.summarise(), ensemble);
  }

  /**
   * Where the end cuts a queue off, fills in what follows from fewer runs that go on for longer:
   * four times as long, or sixteen if that is not enough and can be afforded.
   */
  public static Trajectory withPostHorizon(Problem problem, Trajectory result, Ensemble ensemble) {
    Measures.@Nullable Eventual[] eventual = result.measures().eventual();
    BooleanSupplier settled = () -> Stream.of(eventual).noneMatch(SimulationSolver::unsettled);
    DoubleFunction<Boolean> prolong =
        stretch -> {
          int runs = (int) (ensemble.runs() * POST_HORIZON_FRACTION / stretch);
          if (runs < MIN_POST_HORIZON_RUNS) {
            return true;
          }
          Trajectory later = longer(problem, stretch * problem.until(), runs);

          for (int k = 0; k < eventual.length; k++) {
            boolean guessed =
                !problem.longRun().firm() && !Double.isNaN(result.measures().steady()[k]);
            if ((guessed || (unsettled(eventual[k]) && Double.isNaN(result.measures().steady()[k])))
                && !Double.isNaN(later.measures().steady()[k])) {
              // Perhaps only the steady length was missing. And a queue that looked level may
              // follow one that still moves.
              ensemble
                  .summary()
                  .remeasure(
                      result,
                      k,
                      later.measures().steady()[k],
                      margin(later, Statistic.ofQueue(k, "steady")));
            }
            Measures.Eventual cut = eventual[k];
            if (cut != null && unsettled(cut)) {
              eventual[k] = joined(problem, cut, result, later, k);
            }
          }
          return settled.getAsBoolean();
        };
    if (problem.wants(Problem.Extra.POST_HORIZON) && !settled.getAsBoolean()) {
      new LongRunDriver(4, 4, 2, Double.POSITIVE_INFINITY)
          .follow(prolong, (before, done, span) -> done);
    }
    if (problem.wants(Problem.Extra.POST_HORIZON)) {
      addCycles(problem, result, ensemble.runs());
    }
    return result;
  }

  private static Trajectory longer(Problem problem, double until, int runs) {
    Ensemble later =
        new Ensemble(
            problem.prolonged(new double[] {0, until}).with(problem.settings().withoutDetails()),
            runs);
    later.extendTo(runs);
    return later.summarise();
  }

  /** Takes the margins of some measures of the k-th queue from the longer runs that gave them. */
  private static void adopt(Trajectory result, Trajectory later, int k, String... names) {
    for (String name : names) {
      Statistic statistic = Statistic.ofQueue(k, name);
      requireNonNull(result.runs()).margins().put(statistic, margin(later, statistic));
    }
  }

  private static double margin(Trajectory runs, Statistic statistic) {
    return requireNonNull(runs.runs()).margins().getOrDefault(statistic, Double.NaN);
  }

  /**
   * Measures on longer runs the cycles that are expected, where the run is too short to show them.
   */
  private static void addCycles(Problem problem, Trajectory result, int runs) {
    Steady end = problem.end();
    double until =
        end == null || end.regime() != Steady.Regime.CYCLE || problem.longRun().repeats()
            ? 0
            : problem.until() / 2 + CYCLES * end.longestPeriod();
    if (until > 2 * problem.until() && until < MAX_STRETCH * problem.until()) {
      Trajectory later =
          longer(
              problem,
              until,
              (int) Math.max(MIN_POST_HORIZON_RUNS, runs * problem.until() / until));
      for (int k = 0; k < problem.reported().length; k++) {
        result.measures().cycles()[k] = later.measures().cycles()[k];
        adopt(result, later, k, "amplitude", "period");
      }
    }
  }

  private static boolean unsettled(Measures.@Nullable Eventual cut) {
    return cut != null && Double.isNaN(cut.settlingTime());
  }

  /** A peak within the run was measured on more runs, and stands. */
  private static Measures.Eventual joined(
      Problem problem, Measures.Eventual cut, Trajectory result, Trajectory later, int k) {
    Measures within = result.measures();
    Measures after = later.measures();
    Measures.Eventual whole = after.whole(k);
    adopt(result, later, k, "settling_time");
    // Fewer runs cannot overrule the many that had not settled by the end.
    double settled = whole.settlingTime() > problem.until() ? whole.settlingTime() : Double.NaN;
    if (!Double.isNaN(cut.peak()) || Double.isNaN(whole.peak())) {
      return new Measures.Eventual(cut.peak(), cut.peakTime(), settled);
    }
    adopt(result, later, k, "eventual_peak", "eventual_peak_time", "overshoot");
    boolean passes = after.overshoots()[k] == Measures.Overshoot.MEASURED;
    within.overshoots()[k] = after.overshoots()[k];
    return passes
        ? new Measures.Eventual(Math.max(whole.peak(), within.peak()[k]), whole.peakTime(), settled)
        : new Measures.Eventual(Math.max(after.steady()[k], within.peak()[k]), Double.NaN, settled);
  }
}
