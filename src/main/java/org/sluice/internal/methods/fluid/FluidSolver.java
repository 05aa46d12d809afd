package org.sluice.internal.methods.fluid;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.sluice.internal.closure.Closures;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.Differentiable;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.model.Feature;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.PostHorizonRun;
import org.sluice.internal.observe.Recorder;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Support;
import org.sluice.internal.util.ParallelLoop;

/** Integrates one mean per queue, each queue having its steady-state shape at that mean. */
public final class FluidSolver implements Solver {
  /** With more pieces than this, starting a Hipparchus integrator for each would show. */
  private static final int MANY_PIECES = 1000;

  /** What any queue may have, whatever else it has. */
  private static final Support ANYWHERE =
      Support.of(
          Feature.FLOOR,
          Feature.SCHEDULE,
          Feature.RANDOM_DISPATCH,
          Feature.POLLING,
          Feature.OBSERVING_DISPATCH,
          Feature.SERVICE_TIME,
          Feature.INTERARRIVAL_TIME,
          Feature.REPLAY,
          Feature.ROUTED_DISPATCH,
          Feature.SKIP,
          Feature.STATE_RATES,
          Feature.STATE_ROUTING,
          Feature.VARIABLES,
          Feature.LAG);

  /** An attempt is followed along routings, and through lines that nothing else takes from. */
  public static final Support FOLLOWED =
      ANYWHERE
          .but(Feature.POLLING, Feature.OBSERVING_DISPATCH, Feature.SKIP)
          .and(
              Feature.SERVERS,
              Feature.INFINITE_SERVERS,
              Feature.CAPACITY,
              Feature.BALK,
              Feature.ON_DROP,
              Feature.ABANDON,
              Feature.PATIENCE,
              Feature.SPEED,
              Feature.CONSTANT_SPEED,
              Feature.GROUPS,
              Feature.PROCESSOR_SHARING,
              Feature.CANCEL,
              Feature.STATE_SERVERS,
              Feature.COUNTER_AT_REST);

  private static final Support STRUCK =
      ANYWHERE.and(
          Feature.DEADLINE,
          Feature.SIGNALS,
          Feature.BATCH,
          Feature.MOVE,
          Feature.TAKEN,
          Feature.FORCED);

  private static final Support SUPPORT =
      Closures.SUPPORT
          .and(Feature.ORDER, Feature.WEIGHTS, Feature.LIMIT, Feature.BLOCK, Feature.FORK)
          .and(
              Feature.CLIENTS,
              Feature.CANCEL,
              Feature.STATE_RATES,
              Feature.STATE_SERVERS,
              Feature.STATE_ROUTING,
              Feature.VARIABLES,
              Feature.LAG)
          .andOnly(Feature.CLIENTS, FOLLOWED)
          // Who holds a server is a part of the state, which a count between two would not fit.
          .andNever(
              Feature.STATE_SERVERS, Feature.ORDER, Feature.LIMIT, Feature.BLOCK, Feature.FORK)
          // The delay equation needs everyone to leave from the head of the line.
          .andOnly(
              Feature.DEADLINE,
              ANYWHERE.and(
                  Feature.BALK,
                  Feature.ON_DROP,
                  Feature.SERVERS,
                  Feature.INFINITE_SERVERS,
                  Feature.CAPACITY,
                  Feature.SPEED,
                  Feature.CONSTANT_SPEED,
                  Feature.SIGNALS_BY_SPEED,
                  Feature.GROUPS,
                  Feature.LIMIT,
                  Feature.SMOOTHING,
                  Feature.DETERMINISTIC_FLUID))
          // x / (a + x) is the busy fraction of one server at one speed.
          .andOnly(Feature.SMOOTHING, STRUCK.and(Feature.CONSTANT_SPEED, Feature.SIGNALS_BY_SPEED))
          .andOnly(
              Feature.DETERMINISTIC_FLUID,
              STRUCK.and(
                  Feature.ON_DROP,
                  Feature.SERVERS,
                  Feature.CAPACITY,
                  Feature.ABANDON,
                  Feature.SPEED,
                  Feature.CONSTANT_SPEED))
          // A sliding dispatcher reads its queues' losses as its own overflow.
          .andNever(
              Feature.OBSERVING_DISPATCH,
              Feature.BALK,
              Feature.ON_DROP,
              Feature.LIMIT,
              Feature.BLOCK)
          // A signal's probability is read from the distribution of a shared station.
          .andNever(Feature.SIGNALS_AT_SERVICE_PACE, Feature.ORDER, Feature.WEIGHTS);

  /**
   * Whether the fluid needs more than its means to go on, so that only integration finds its
   * equilibrium.
   */
  public static boolean switched(Compiled compiled) {
    return compiled.switches() || compiled.holds() || compiled.uses(Feature.DETERMINISTIC_FLUID);
  }

  @Override
  public Support support() {
    return SUPPORT;
  }

  @Override
  public double cost(Problem problem) {
    return 0;
  }

  @Override
  public Trajectory solve(Problem problem) {
    int threads = switched(problem.compiled()) ? 1 : problem.settings().threads();
    try (ParallelLoop loops = ParallelLoop.of(threads, problem.model().size())) {
      return integrate(new FluidSystem(problem, loops), Map.of());
    }
  }

  @Override
  public Optional<Differentiable> differentiable(Problem problem) {
    return Optional.of(new DifferentiableFluid(problem));
  }

  static Trajectory integrate(FluidSystem system, Map<String, Object> facts) {
    Problem problem = system.problem;
    double[] bounds = problem.bounds();
    Integrator integrator =
        new Integrator(
            tolerance(problem),
            system.loops,
            !problem.settings().details() || bounds.length > MANY_PIECES);
    if (problem.compiled().features().holds() || problem.compiled().loops()) {
      integrator.expectStiffness();
    }
    system.drift.tabulate();
    Problem.Start start = problem.start();
    double warmUp = start != null && switched(problem.compiled()) ? start.warmUp() : 0;
    double[] state =
        system.begin(-warmUp, start == null ? problem.model().initial() : start.fluid());
    if (warmUp > 0) {
      system.advance(integrator, -warmUp, 0, state, step -> {});
    }
    for (int i = 0; start != null && i < problem.model().size(); i++) {
      state[i] = problem.compiled().counts(i) ? problem.model().queue(i).initial() : state[i];
    }
    Recorder recorder = new Recorder(problem, problem.reported(), system.loops, system);

    for (int k = 1; k < bounds.length; k++) {
      system.enter(problem.piece(bounds[k - 1], bounds[k]));
      system.advance(
          integrator, bounds[k - 1], bounds[k], state, step -> recorder.accept(step, step, system));
    }
    return recorder.finish(
        integrator,
        facts,
        List.of(),
        new PostHorizonRun.Continued() {
          @Override
          public void advance(double from, double to, Consumer<Step> listener) {
            system.enter(Piece.after(problem.hold()));
            system.advance(integrator, from, to, state, listener);
          }

          @Override
          public double[] means() {
            return state;
          }
        });
  }

  /**
   * The flows out of a fork and under weights have kinks and steep parts, so summing them needs
   * another digit.
   */
  private static Tolerance tolerance(Problem problem) {
    Tolerance asked = problem.settings().tolerance();
    return (problem.compiled().uses(Feature.FORK) || problem.compiled().uses(Feature.WEIGHTS))
            && problem.wants(Problem.Extra.SERIES)
        ? new Tolerance(asked.relative() / 10, asked.absolute() / 10)
        : asked;
  }
}
