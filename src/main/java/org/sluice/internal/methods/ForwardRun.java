package org.sluice.internal.methods;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Law;
import org.sluice.internal.model.Feature;
import org.sluice.internal.observe.Recorder;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.ode.Integrator;
import org.sluice.internal.ode.Step;
import org.sluice.internal.ode.Tolerance;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.ParallelLoop;

/** Integrates forward equations through a run, widening their truncation on the way. */
public final class ForwardRun implements Recorder.View {

  /** The absolute tolerance on a probability, as shares of the relative one. */
  private static final double LEAST_ABSOLUTE = 1e-3;

  private static final double MOST_ABSOLUTE = 1e-2;

  /** How far, relatively, a mean at rest may still have to go. */
  private static final double AT_REST = 1e-5;

  /** A move this small is the solver's error. */
  private static final double UNMOVED = 1e-7;

  /** Refused rather than left to run for longer than about this many seconds. */
  private static final double LONGEST = 3600;

  private final Problem problem;
  private final Forward system;
  private final Integrator integrator;
  private double[] state = new double[0];
  private double[] loaded = new double[0];
  private double reached;

  private ForwardRun(Problem problem, Forward system, ParallelLoop loops) {
    this.problem = problem;
    this.system = system;
    integrator = new Integrator(tolerance(problem), loops, true);
  }

  /** Probabilities far below the relative tolerance do not move a mean, so they need no digits. */
  private static Tolerance tolerance(Problem problem) {
    Tolerance asked = problem.settings().tolerance();
    return new Tolerance(
        asked.relative(),
        Math.max(
            LEAST_ABSOLUTE * asked.relative(),
            Math.min(asked.absolute(), MOST_ABSOLUTE * asked.relative())));
  }

  /** The work of an explicit integration, in evaluations, when the fastest total rate is this. */
  public static double evaluations(Problem problem, double rate) {
    return 4 * rate * problem.until() + 600 + 40.0 * problem.bounds().length;
  }

  public static void requireQuick(MethodId method, double seconds) {
    if (seconds > LONGEST) {
      throw new Failure(new MethodFault.TooSlow(method, seconds));
    }
  }

  /** {@code faithful} says that the method comes to rest wherever an exact steady state is. */
  public static Trajectory solve(Problem asked, Supplier<Forward> systems, boolean faithful) {
    try (ParallelLoop loops = ParallelLoop.of(asked.settings().threads(), 1 << 14)) {
      Problem problem = asked;
      Steady end = asked.end();
      if (end != null
          && end.stable()
          && !asked.compiled().uses(Feature.POLLING)
          && !(end.exact() && faithful)) {
        ForwardRun rest = new ForwardRun(asked, systems.get(), loops);
        if (rest.relax(end, Piece.after(asked.until()), true)) {
          problem = asked.withTargets(rest.system.means(rest.state));
        }
      }
      return new ForwardRun(problem, systems.get(), loops).run();
    }
  }

  /**
   * Holds the rates and integrates, in doubling windows, until the means stop moving. If that is
   * {@code optional}, the work is capped.
   */
  private boolean relax(Steady steady, Piece piece, boolean optional) {
    state = system.begin(Starts.near(steady), piece);
    Problem.Start start = optional ? null : problem.start();
    if (Starts.settled(steady) || (start != null && start.warmUp() == 0)) {
      return true;
    }
    double[] before = system.means(state);
    double lastMove = 0;
    double window = start != null ? start.warmUp() / 64 : problem.until() / 16;
    long budget = 0;
    for (int k = 0; k < 16; k++, window *= 2) {
      advance(0, window, step -> true);
      double[] earlier = before;
      double[] now = system.means(state);
      double move =
          IntStream.range(0, now.length)
              .mapToDouble(i -> Math.abs(now[i] - earlier[i]) / (1 + now[i]))
              .max()
              .orElseThrow();
      // After a window twice as long, a decaying gap leaves less than move^2 / lastMove.
      if (k > 0
          && move < lastMove / 2 + UNMOVED
          && move * move <= AT_REST * lastMove + UNMOVED * UNMOVED) {
        return true;
      }
      budget = k == 0 ? 32 * integrator.steps() + 20_000_000 / state.length : budget;
      if (optional && integrator.steps() > Math.min(budget, 100_000)) {
        return false;
      }
      before = now;
      lastMove = move;
    }
    return false;
  }

  private Trajectory run() {
    Problem.Start start = problem.start();
    if (start == null) {
      state = system.begin(Starts.initial(problem.model()), Piece.BEFORE);
    } else if (!relax(start.steady(), Piece.BEFORE, false)) {
      throw new Failure(new MethodFault.NeverAtRest());
    }
    Recorder recorder = new Recorder(problem, problem.reported(), ParallelLoop.ALONE);
    double[] bounds = problem.bounds();
    boolean smooth = problem.compiled().smooth();
    for (int k = 1; k < bounds.length; k++) {
      state = system.enter(Piece.between(bounds[k - 1], bounds[k], smooth), state);
      Step[] last = new Step[1];
      advance(
          bounds[k - 1],
          bounds[k],
          step -> {
            last[0] = ofMeans(step, last[0]);
            recorder.accept(step, last[0], this);
            return true;
          });
    }
    return recorder.finish(integrator, system.facts(state), system.warnings());
  }

  /** The step as the means see it. A short one needs only its far end worked out. */
  private Step ofMeans(Step step, @Nullable Step before) {
    return before == null || !Recorder.isShort(step)
        ? step.project(system::means)
        : Step.cubic(
            step.from(),
            step.to(),
            before.end(),
            system.means(step.end()),
            before.endSlope(),
            system.means(step.endSlope()));
  }

  private void advance(double from, double to, Step.Listener listener) {
    reached = from;
    Step.Listener guard =
        step -> {
          double[] wider = system.widen(step);
          if (wider != null) {
            state = wider;
            return false;
          }
          reached = step.to();
          return listener.accept(step);
        };
    boolean done = false;
    while (!done) {
      done = integrator.advance(system, reached, to, state, guard);
    }
  }

  @Override
  public void load(Step step, double time) {
    loaded = loaded.length == step.start().length ? loaded : new double[step.start().length];
    step.values(time, loaded);
    system.load(time, loaded);
  }

  @Override
  public void flows(int queue, double[] out) {
    system.flows(queue, out);
  }

  @Override
  public Law law(int queue) {
    return system.law(queue);
  }
}
