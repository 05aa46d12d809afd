package org.sluice.internal.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.PeriodicRegime;
import org.sluice.internal.longrun.SteadyStart;
import org.sluice.internal.longrun.Tail;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Work;

/**
 * Decides which method, for how long and how surely, for every question: one run, the many runs of
 * a study, and the long run. All three take their evidence from a {@link MethodSearch}.
 */
public final class Planner {
  /** The output times in the period over which a periodic regime is averaged. */
  private static final int POINTS_A_PERIOD = 41;

  private static final int SURVEYED = 3;

  private Planner() {}

  /** One run, by the methods that the request names or else by those that a search finds. */
  static Analysis run(Compiled compiled, Request request, double @Nullable [] times) {
    List<MethodId> named = request.methods();
    named.forEach(method -> Solvers.requireSupport(method, compiled));
    if (request.fitCorrection()) {
      if (!named.isEmpty() && !named.contains(MethodId.CORRECTED)) {
        throw new Failure(RequestFault.FIT_NEEDS_CORRECTED);
      }
      Solvers.requireSupport(MethodId.CORRECTED, compiled);
    }
    Setup setup = Setup.of(compiled, request, times);
    List<Solution> results = new MethodSearch(setup, request).solve();
    if (request.fitCorrection()) {
      Solution fitted = CorrectionFit.solve(setup, results);
      results =
          Checks.rank(
              setup.problem(),
              Stream.concat(results.stream(), Stream.of(fitted)).toList(),
              named.isEmpty(),
              request.effort());
    }
    Analysis analysis =
        new Analysis(
            setup.problem(),
            restated(setup, results.get(0)),
            results,
            named.isEmpty(),
            setup.findings());
    Caveats.add(analysis, request);
    return analysis;
  }

  /**
   * The long run with the leading method's own steady means, in place of the fluid's guess at them.
   */
  private static @Nullable LongRunState restated(Setup setup, Solution best) {
    LongRunState state = setup.longRun();
    if (state == null
        || state.steady().exact()
        || state.cycle() != null
        || best.method().meansOnly()
        || !(state.steady().stable() || state.regime() == Steady.Regime.SATURATED)) {
      return state;
    }
    Steady guess = state.steady();
    Steady.Columns known = guess.queues();
    double[] means = known.mean().clone();
    int[] reported = setup.problem().reported();
    IntStream.range(0, reported.length)
        .forEach(k -> means[reported[k]] = best.trajectory().measures().steady()[k]);
    Steady.Columns queues =
        new Steady.Columns(
            means,
            known.busy(),
            known.throughput(),
            known.full(),
            known.growth(),
            known.saturated());
    return state.with(
        guess.with(
            new Basis.Measured(best.method().word(), guess.basis()), queues, guess.outcomes()));
  }

  /**
   * The one method for a study of about {@code count} runs. Unless the request names it, each
   * sample is solved by every method that is quick, and checked. A sample that fails is left out.
   */
  public static MethodChoice study(
      Compiled compiled,
      Request request,
      Request.Detail detail,
      List<Statistic> covered,
      List<Supplier<Compiled>> samples,
      double count,
      MethodChoice.Use use) {
    if (!request.methods().isEmpty() && use != MethodChoice.Use.RESUMED) {
      return MethodChoice.unchecked(request, compiled, detail);
    }
    List<Analysis> surveys = new ArrayList<>();
    for (Supplier<Compiled> sample : telling(samples, request)) {
      try {
        surveys.add(
            run(sample.get(), request.choosing(Effort.SURVEY.covering(covered), detail), null));
      } catch (InputException | Failure invalidPoint) {
        // The study itself reports that point when it comes to it.
      }
    }
    return MethodChoice.among(surveys, request, compiled, count, use);
  }

  /**
   * The first few samples, and those of the rest at which the fluid and the moments disagree most.
   */
  private static List<Supplier<Compiled>> telling(
      List<Supplier<Compiled>> samples, Request request) {
    Request both =
        request
            .choosing(Effort.ONE_OF_MANY, Request.Detail.MEASURES)
            .by(List.of(MethodId.MOMENTS, MethodId.FLUID), Effort.ONE_OF_MANY);
    Map<Supplier<Compiled>, Double> distances = new LinkedHashMap<>();
    for (Supplier<Compiled> sample :
        samples.subList(Math.min(SURVEYED, samples.size()), samples.size())) {
      try {
        Analysis run = Work.limited(Effort.SURVEY.ode(), () -> run(sample.get(), both, null));
        distances.put(sample, run.distance(run.results().get(1)));
      } catch (InputException | Failure unknown) {
        distances.put(sample, 0.0);
      }
    }
    return Stream.concat(
            samples.stream().limit(SURVEYED),
            distances.keySet().stream()
                .sorted(Comparator.comparing(distances::get).reversed())
                .limit(SURVEYED))
        .toList();
  }

  /**
   * The long run as a question of its own, under the rates in force at {@code time}. It is what a
   * run finds, from the same start, with more work.
   */
  public static CheckedSteady longRun(Compiled compiled, double time, Request request) {
    Problem.Start start =
        compiled.remembers()
            ? Work.attempt(
                    Double.POSITIVE_INFINITY,
                    () ->
                        Optional.ofNullable(SteadyStart.of(compiled, Depth.RUN, new ArrayList<>())))
                .flatMap(found -> found)
                .orElse(null)
            : null;
    request.methods().forEach(method -> Solvers.requireSupport(method, compiled));
    if (request.methods().stream().anyMatch(MethodId::meansOnly) && request.methods().size() == 1) {
      return new CheckedSteady(
          LongRunState.at(compiled, time, start, request.solver(), Depth.EQUILIBRIA), null);
    }
    LongRunState state = LongRunState.at(compiled, time, start, request.solver(), Depth.FULL);
    PeriodicRegime cycle = state.cycle();
    if (cycle != null && cycle.stable() != null && !Double.isInfinite(cycle.settled())) {
      state = state.with(checked(cycle, compiled, request));
    }
    return request.solver().equals("auto")
        ? CheckedSteady.of(state, request)
        : new CheckedSteady(state, null);
  }

  /**
   * The averages over a period from a checked run. The random network settles more slowly than the
   * fluid, so the run is twice as long.
   */
  private static PeriodicRegime checked(PeriodicRegime cycle, Compiled compiled, Request request) {
    int[] bounded =
        IntStream.range(0, cycle.growth().length)
            .filter(i -> cycle.growth()[i] == 0 && !cycle.grows(i))
            .toArray();
    if (bounded.length == 0) {
      return cycle;
    }
    double end = 2 * cycle.settled();
    double from = end - cycle.period();
    double[] times =
        DoubleStream.concat(
                DoubleStream.of(0),
                DoubleStream.of(Problem.grid(cycle.period(), POINTS_A_PERIOD))
                    .map(time -> from + time))
            .toArray();
    Request ofBounded = request.withQueues(compiled.model().names(bounded));
    Analysis run = run(compiled, ofBounded.with(request.settings().withoutDetails()), times);
    Trajectory best = run.best().trajectory();
    Tail tail = new Tail(run.problem(), best);
    double[] mean = cycle.mean().clone();
    double stretch = 1;
    for (int k = 0; k < bounded.length; k++) {
      mean[bounded[k]] = tail.average(k, from, end).value();
      // The run's error is a fraction of its peak, which may be a backlog that has long gone.
      double highest = DoubleStream.of(best.means().column(k)).skip(1).reduce(1, Math::max);
      stretch = Math.max(stretch, best.measures().peak()[k] / highest);
    }
    return cycle.withMeans(mean, run.best().method(), run.accuracy().error() * stretch);
  }
}
