package org.sluice.internal.methods;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.PostHorizonRun;
import org.sluice.internal.observe.Recorder;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.WaitingLine;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Ceiling;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/** Integrates forward equations through a run, widening their truncation on the way. */
public final class ForwardRun implements Recorder.View, PostHorizonRun.Continued {
  /** The seconds of work that may go on finding where an approximate method rests. */
  private static final double LOOK_AHEAD = 0.6;

  private static final int MAX_DOUBLINGS = 16;

  /** The absolute tolerance on a probability, as shares of the relative one. */
  private static final double MIN_ABSOLUTE = 1e-3;

  private static final double MAX_ABSOLUTE = 1e-2;

  /** How far, relatively, a mean at rest may still have to go. */
  private static final double AT_REST = 1e-5;

  /** A move this small is the solver's error. */
  private static final double UNMOVED = 1e-7;

  /** A share of the settling band. */
  private static final double STILL = 0.5;

  private final Problem problem;
  private final Forward system;
  private final Integrator integrator;

  private double[] state = new double[0];
  private double[] loaded = new double[0];
  private double reached;

  /** The step in hand, as {@link Forward#summary} sees it. */
  private @Nullable Step summary;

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
            MIN_ABSOLUTE * asked.relative(),
            Math.min(asked.absolute(), MAX_ABSOLUTE * asked.relative())));
  }

  /** The work of an explicit integration, in evaluations, when the fastest total rate is this. */
  public static double evaluations(Problem problem, double rate) {
    return 4 * rate * problem.until() + 600 + 40.0 * problem.bounds().length;
  }

  /** Why the method would be refused for the time that it takes, if it would. */
  public static Optional<Fault> tooSlow(MethodId method, double seconds) {
    return seconds > Ceiling.CHAIN_TIME.most()
        ? Optional.of(new MethodFault.TooSlow(method, seconds))
        : Optional.empty();
  }

  /** {@code faithful} says that the method comes to rest wherever an exact steady state is. */
  public static Trajectory solve(
      Problem asked, Function<ParallelLoop, Forward> systems, boolean faithful) {
    try (ParallelLoop loops = ParallelLoop.of(asked.settings().threads(), 1 << 14)) {
      Steady end = asked.end();
      SteadyTargets outlook = asked.outlook();
      if (end != null && !(end.exact() && faithful)) {
        // An approximate steady state is not where this method rests, so it must find that itself.
        boolean near = end.exact() || outlook.repeats();
        outlook =
            new SteadyTargets(
                near ? outlook.targets() : Doubles.filled(outlook.targets().length, Double.NaN),
                outlook.growth(),
                false,
                outlook.repeats());
        if (end.stable() && !outlook.repeats()) {
          outlook =
              Work.attempt(
                      Work.budgeted() ? LOOK_AHEAD : PostHorizonRun.IF_NAMED,
                      () -> new ForwardRun(asked, systems.apply(loops), loops).ownRest(end))
                  .map(outlook::withTargets)
                  .orElse(outlook);
        }
      }
      ForwardRun run = new ForwardRun(asked.with(outlook), systems.apply(loops), loops);
      double before = Work.spent();
      Trajectory trajectory = run.run();
      if (outlook.firm() || outlook.repeats() || end == null || !end.stable() || !run.still()) {
        return trajectory;
      }
      // The run has itself come to rest, and is made again to be measured against that.
      Problem again = asked.with(outlook.withTargets(run.resting()));
      boolean affordable = !Work.budgeted() || Work.spent() - before < LOOK_AHEAD / 2;
      return affordable
          ? Work.attempt(
                  Double.POSITIVE_INFINITY,
                  () -> new ForwardRun(again, systems.apply(loops), loops).run())
              .orElse(trajectory)
          : trajectory;
    }
  }

  /** Solves part of a run. A look at a bound between two pieces is made on both sides of it. */
  public static void stretch(
      Problem problem,
      Forward system,
      LengthDistribution[] start,
      double[] bounds,
      double[] looks,
      java.util.function.ObjDoubleConsumer<Recorder.View> listener) {
    ForwardRun run = new ForwardRun(problem, system, ParallelLoop.ALONE);
    run.state = system.begin(start, problem.piece(bounds[0], bounds[1]));
    for (int k = 1; k < bounds.length; k++) {
      double to = bounds[k];
      int[] next = {Doubles.floorIndex(looks, bounds[k - 1])};
      run.follow(
          bounds[k - 1],
          to,
          (step, ofMeans) -> {
            for (; next[0] < looks.length && looks[next[0]] <= step.to(); next[0]++) {
              run.load(step, looks[next[0]]);
              listener.accept(run, looks[next[0]] < to ? looks[next[0]] : Timeline.justBefore(to));
            }
          });
    }
  }

  private double[] resting() {
    double[] means = means();
    Arrays.setAll(means, i -> problem.compiled().counts(i) ? Double.NaN : means[i]);
    return means;
  }

  /** Whether another run's worth of the last derivatives would hardly move any mean. */
  private boolean still() {
    double[] derivatives = new double[state.length];
    system.derivative(problem.until(), state, derivatives);
    double[] rises = system.means(system.summary(derivatives));
    double[] means = resting();
    return IntStream.range(0, means.length)
        .noneMatch(
            i ->
                Math.abs(rises[i]) * problem.until()
                    > STILL * SteadyTargets.band(means[i], problem.model().queue(i)));
  }

  /** The means at which this method rests under the last rates. */
  private double[] ownRest(Steady end) {
    relax(end, Piece.after(problem.hold()), problem.until() / 16);
    return resting();
  }

  /**
   * Holds the rates and integrates, in doubling windows from a first one, until the means stop
   * moving.
   */
  private void relax(Steady steady, Piece piece, double firstWindow) {
    state = system.begin(Starts.near(steady), piece);
    if (Starts.settled(steady) || firstWindow == 0) {
      return;
    }
    double[] before = means();
    double lastMove = 0;
    double window = firstWindow;
    for (int k = 0; k < MAX_DOUBLINGS; k++, window *= 2) {
      integrate(0, window, step -> true);
      double[] earlier = before;
      double[] now = means();
      double move =
          IntStream.range(0, now.length)
              .filter(i -> !problem.compiled().counts(i))
              .mapToDouble(i -> Math.abs(now[i] - earlier[i]) / (1 + now[i]))
              .max()
              .orElse(0);
      // After a window twice as long, a decaying gap leaves less than move^2 / lastMove.
      if (k > 0
          && move < lastMove / 2 + UNMOVED
          && move * move <= AT_REST * lastMove + UNMOVED * UNMOVED) {
        return;
      }
      before = now;
      lastMove = move;
    }
    throw new Failure(new MethodFault.NeverAtRest());
  }

  private Trajectory run() {
    Problem.Start start = problem.start();
    LengthDistribution[] initial = Starts.initial(problem.model());
    if (start == null) {
      state = system.begin(initial, Piece.BEFORE);
    } else {
      relax(start.steady(), Piece.BEFORE, start.warmUp() / 8);
      for (int i = 0; i < initial.length; i++) {
        state = problem.compiled().counts(i) ? system.restart(i, initial[i], state) : state;
      }
    }
    Recorder recorder = new Recorder(problem, problem.reported(), ParallelLoop.ALONE, this);
    double[] bounds = problem.bounds();
    for (int k = 1; k < bounds.length; k++) {
      follow(bounds[k - 1], bounds[k], (step, ofMeans) -> recorder.accept(step, ofMeans, this));
    }
    return recorder.finish(integrator, system.facts(state), system.warnings(), this);
  }

  /** Integrates one piece, and gives each step beside the same step of the means. */
  private void follow(double from, double to, BiConsumer<Step, Step> listener) {
    state = system.enter(problem.piece(from, to), state);
    Step[] last = new Step[1];
    summary = null;
    integrate(
        from,
        to,
        step -> {
          summary = summarise(step, summary);
          last[0] = ofMeans(summary, last[0]);
          listener.accept(step, last[0]);
          return true;
        });
  }

  @Override
  public void advance(double from, double to, Consumer<Step> listener) {
    follow(from, to, (step, ofMeans) -> listener.accept(ofMeans));
  }

  @Override
  public double[] means() {
    return system.means(system.summary(state));
  }

  /** A step starts as the one before it ended, unless the truncation was widened in between. */
  private Step summarise(Step step, @Nullable Step before) {
    double[] end = system.summary(step.end());
    if (end == step.end()) {
      return step;
    }
    return before == null || before.end().length != end.length || step.parts().length > 0
        ? step.project(system::summary)
        : Step.cubic(
            step.from(),
            step.to(),
            before.end(),
            end,
            before.endDerivative(),
            system.summary(step.endDerivative()));
  }

  /** The step as the means see it. A short one needs only its far end worked out. */
  private Step ofMeans(Step step, @Nullable Step before) {
    return before == null || !step.isShort()
        ? step.project(system::means)
        : Step.cubic(
            step.from(),
            step.to(),
            before.end(),
            system.means(step.end()),
            before.endDerivative(),
            system.means(step.endDerivative()));
  }

  private void integrate(double from, double to, Step.Listener listener) {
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
    Step brief = requireNonNull(summary);
    loaded = loaded.length == brief.start().length ? loaded : new double[brief.start().length];
    brief.values(time, loaded);
    system.load(time, loaded);
  }

  @Override
  public void flows(int queue, double[] out) {
    system.flows(queue, out);
  }

  @Override
  public LengthDistribution distribution(int queue) {
    return system.distribution(queue);
  }

  @Override
  public LengthDistribution found(int queue) {
    return system.found(queue);
  }

  @Override
  public WaitingLine waitingLine(int queue) {
    return system.waitingLine(queue);
  }

  @Override
  public void atOutput(int output) {
    system.watch(output);
  }
}
