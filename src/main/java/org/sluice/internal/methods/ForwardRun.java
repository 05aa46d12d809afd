package org.sluice.internal.methods;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.PostHorizonRun;
import org.sluice.internal.observe.Recorder;
import org.sluice.internal.observe.Trajectory;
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
public final class ForwardRun implements PostHorizonRun.Continued {
  /** The seconds of work that may go on finding an approximate method's own equilibrium. */
  private static final double LOOK_AHEAD = 0.6;

  private static final int MAX_DOUBLINGS = 16;

  /** How far, relatively, a settled mean may still have to go. */
  private static final double SETTLED = 1e-5;

  /** A move of this fraction of the tolerance is the solver's error. */
  private static final double UNMOVED = 0.1;

  /** A fraction of the settling band. */
  private static final double STILL = 0.5;

  private final Problem problem;
  private final ForwardEquations system;
  private final Integrator integrator;
  private final MethodOfSteps steps;
  private final List<Schedule> counts;

  private double[] state = new double[0];

  private double reached;

  /** The last step of the means, unless a new piece or a wider truncation has begun since. */
  private @Nullable Step ofMeans;

  private ForwardRun(Problem problem, ForwardEquations system, ParallelLoop loops) {
    this.problem = problem;
    this.system = system;
    counts = problem.model().counts().stream().filter(count -> !count.reads()).toList();
    steps = new MethodOfSteps(system, system.components, problem.model().size());
    integrator = new Integrator(system.tolerance(problem.settings().tolerance()), loops, true);
    system.prepare(integrator);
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

  /** {@code exact} says that the method is exact for this model. */
  public static Trajectory solve(
      Problem asked, Function<ParallelLoop, ForwardEquations> systems, boolean exact) {
    try (ParallelLoop loops = ParallelLoop.of(asked.settings().threads(), 1 << 14)) {
      Steady end = asked.end();
      SteadyTargets targets = asked.longRun();
      if (end != null && !(end.exact() && (exact || Starts.settled(end)))) {
        // The method will not settle at that steady state, so it must find its own.
        boolean near = end.exact() || targets.repeats();
        targets =
            new SteadyTargets(
                near ? targets.targets() : Doubles.filled(targets.targets().length, Double.NaN),
                targets.growth(),
                false,
                targets.repeats());
        // Where clients and variables come to rest depends on the way there.
        if (end.stable() && !targets.repeats() && !asked.model().loops().any()) {
          targets =
              Work.attempt(
                      Work.budgeted() ? LOOK_AHEAD : PostHorizonRun.IF_NAMED,
                      () -> new ForwardRun(asked, systems.apply(loops), loops).ownEquilibrium(end))
                  .map(targets::withTargets)
                  .orElse(targets);
        }
      }
      ForwardRun run = new ForwardRun(asked.with(targets), systems.apply(loops), loops);
      double before = Work.spent();
      Trajectory trajectory = run.run();
      if (targets.firm() || targets.repeats() || end == null || !end.stable() || !run.still()) {
        return trajectory;
      }
      // The run has itself settled, and is made again to be measured against that.
      Problem again = asked.with(targets.withTargets(run.settledMeans()));
      boolean affordable = !Work.budgeted() || Work.spent() - before < LOOK_AHEAD / 2;
      return affordable
          ? Work.attempt(
                  Double.POSITIVE_INFINITY,
                  () -> new ForwardRun(again, systems.apply(loops), loops).run())
              .orElse(trajectory)
          : trajectory;
    }
  }

  /** Solves part of a run. The listener sees a bound between two pieces from both sides. */
  public static void stretch(
      Problem problem,
      ForwardEquations system,
      LengthDistribution[] start,
      double[] bounds,
      double[] times,
      ObjDoubleConsumer<Recorder.View> listener) {
    ForwardRun run = new ForwardRun(problem, system, ParallelLoop.ALONE);
    run.begin(bounds[0], start, problem.piece(bounds[0], bounds[1]));
    for (int k = 1; k < bounds.length; k++) {
      double to = bounds[k];
      int[] next = {Doubles.floorIndex(times, bounds[k - 1])};
      run.follow(
          bounds[k - 1],
          to,
          (step, means) -> {
            for (; next[0] < times.length && times[next[0]] <= step.to(); next[0]++) {
              system.load(step, times[next[0]]);
              listener.accept(
                  system, times[next[0]] < to ? times[next[0]] : Timeline.justBefore(to));
            }
          });
    }
  }

  private double[] settledMeans() {
    double[] means = means();
    Arrays.setAll(means, i -> problem.compiled().counts(i) ? Double.NaN : means[i]);
    return means;
  }

  /** Whether another run's worth of the last derivatives would hardly move any mean. */
  private boolean still() {
    double[] derivatives = new double[state.length];
    system.derivative(problem.until(), state, derivatives);
    double[] rises = system.means(system.summary(derivatives));
    double[] means = settledMeans();
    return IntStream.range(0, means.length)
        .noneMatch(
            i ->
                Math.abs(rises[i]) * problem.until()
                    > STILL * SteadyTargets.band(means[i], problem.model().queue(i)));
  }

  /** The means at which this method settles under the last rates. */
  private double[] ownEquilibrium(Steady end) {
    relax(end, Piece.after(problem.hold()), problem.until() / 16);
    return settledMeans();
  }

  /**
   * Holds the rates and integrates, in doubling windows from a first one, until the means stop
   * moving.
   */
  private void relax(Steady steady, Piece piece, double firstWindow) {
    begin(0, Starts.near(steady), piece);
    if (Starts.settled(steady) || firstWindow == 0) {
      return;
    }
    double[] before = means();
    double unmoved =
        UNMOVED * Math.max(Tolerance.DEFAULT.relative(), problem.settings().tolerance().relative());
    double lastMove = 0;
    double window = firstWindow;
    for (int k = 0; k < MAX_DOUBLINGS; k++, window *= 2) {
      integrate(0, window, step -> {});
      double[] earlier = before;
      double[] now = means();
      double move =
          IntStream.range(0, now.length)
              .filter(i -> !problem.compiled().counts(i))
              .mapToDouble(i -> Math.abs(now[i] - earlier[i]) / (1 + now[i]))
              .max()
              .orElse(0);
      // After a window twice as long, a decaying distance leaves less than move^2 / lastMove.
      if (k > 0
          && move < lastMove / 2 + unmoved
          && move * move <= SETTLED * lastMove + unmoved * unmoved) {
        return;
      }
      before = now;
      lastMove = move;
    }
    throw new Failure(new MethodFault.NeverSettles());
  }

  /**
   * Clients and samples need a clock that runs on into the run, so their warm-up has a set length.
   */
  private void warmUp(Problem.Start start) {
    if (problem.model().loops().any()) {
      begin(-start.warmUp(), Starts.near(start.steady()), Piece.BEFORE);
      integrate(-start.warmUp(), 0, step -> {});
    } else {
      relax(start.steady(), Piece.BEFORE, start.warmUp() / 8);
    }
  }

  private Trajectory run() {
    Problem.Start start = problem.start();
    LengthDistribution[] initial = Starts.initial(problem.model());
    if (start == null) {
      begin(0, initial, Piece.BEFORE);
    } else {
      warmUp(start);
      for (int i = 0; i < initial.length; i++) {
        state = problem.compiled().counts(i) ? system.restart(i, initial[i], state) : state;
      }
    }
    Recorder recorder =
        new Recorder(system.observed(problem), problem.reported(), ParallelLoop.ALONE, system);
    double[] bounds = problem.bounds();
    for (int k = 1; k < bounds.length; k++) {
      follow(bounds[k - 1], bounds[k], (step, means) -> recorder.accept(step, means, system));
    }
    return recorder.finish(integrator, system.facts(state), system.warnings(), this);
  }

  private void begin(double time, LengthDistribution[] distributions, Piece piece) {
    system.piece = piece;
    state = system.begin(distributions);
    system.components.forEach(component -> component.begin(time, state));
  }

  /** Integrates one piece, and gives each step beside the same step of the means. */
  private void follow(double from, double to, BiConsumer<Step, Step> listener) {
    Piece before = system.piece;
    system.piece = problem.piece(from, to);
    state = system.enter(state, system.piece.recounts(before, counts));
    ofMeans = null;
    integrate(
        from,
        to,
        step -> {
          system.vet(step);
          listener.accept(step, meansOver(step));
        });
  }

  /** A short step needs only its far end worked out. */
  private Step meansOver(Step step) {
    Step summary = system.summarise(step, ofMeans != null);
    ofMeans =
        ofMeans == null || !summary.isShort()
            ? summary.project(system::means)
            : ofMeans.followedBy(
                step.to(), system.means(summary.end()), system.means(summary.endDerivative()));
    return ofMeans;
  }

  @Override
  public void advance(double from, double to, Consumer<Step> listener) {
    follow(from, to, (step, means) -> listener.accept(means));
  }

  @Override
  public double[] means() {
    return system.means(system.summary(state));
  }

  /** A step for which the truncation was too narrow is taken again. */
  private void integrate(double from, double to, Consumer<Step> listener) {
    if (!system.components.isEmpty()) {
      // After an action the derivatives jump, so no step continues the last.
      steps.advance(
          integrator, system.piece, from, to, state, listener.andThen(step -> ofMeans = null));
      return;
    }
    Step.Listener guard =
        step -> {
          double[] wider = system.widen(step);
          if (wider != null) {
            state = wider;
            ofMeans = null;
            return false;
          }
          reached = step.to();
          listener.accept(step);
          return true;
        };
    reached = from;
    boolean done = false;
    while (!done) {
      done = integrator.advance(system, reached, to, state, guard);
    }
  }
}
