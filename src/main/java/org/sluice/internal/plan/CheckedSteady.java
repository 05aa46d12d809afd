package org.sluice.internal.plan;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.SteadyTrial;
import org.sluice.internal.longrun.Tail;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.LongRunDriver;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.waits.Cohort;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Work;

/**
 * A long run whose figures are exact, or else come from a run that chose and checked its method.
 *
 * @param run that run, which reports every queue; null if there was none
 */
public record CheckedSteady(LongRunState longRun, @Nullable Analysis run) {
  private static final int POINTS = 201;
  private static final int MAX_RUNS = 3;
  private static final double FACTOR = 4;

  /** After a run that took this many seconds of work, no longer one is made. */
  private static final double COSTLY = 5;

  /** What the bound covers. */
  public static final List<String> COVERED = List.of("mean", "wait", "stay", "service_level");

  static CheckedSteady of(LongRunState state, Request request) {
    SteadyTrial trial = new SteadyTrial(state.steady());
    boolean exact =
        state.steady().exact() && List.of(MethodId.EXACT).containsAll(request.methods());
    int[] reported = request.reported(state.steady().model());
    if (!trial.applies() || (exact && !SteadyWaits.needRuns(state.steady(), reported))) {
      return new CheckedSteady(state, null);
    }
    // An exact mean needs no check, and waits are not worth theirs at a queue that nobody asked
    // about.
    List<Statistic> covered =
        IntStream.of(trial.resting())
            .boxed()
            .flatMap(
                i ->
                    COVERED.stream()
                        .filter(
                            name ->
                                name.equals("mean")
                                    ? !exact
                                    : IntStream.of(reported).anyMatch(own -> own == i))
                        .map(name -> Statistic.ofQueue(i, Statistic.LATE + name)))
            .toList();
    Request asked =
        request
            .withQueues(List.of())
            .by(exact ? List.of() : request.methods(), Effort.LONG_RUN.covering(covered))
            .with(
                Request.Detail.WAITS
                    .of(request.settings())
                    .withThreads(request.settings().threads()));
    // Where there are two outcomes, a longer run only tips more runs into the other.
    int tries = state.regime() == Steady.Regime.COEXISTING ? 1 : MAX_RUNS;
    DoubleFunction<Analysis> run =
        span -> Planner.run(trial.started(span), asked, Problem.grid(span, POINTS));
    Supplier<Optional<LongRunDriver.Last<Analysis>>> search =
        () ->
            new LongRunDriver(trial.span(), FACTOR, tries, Double.POSITIVE_INFINITY)
                .follow(
                    run,
                    (before, now, span) ->
                        trial.rests(evidence(now))
                            || now.results().stream().mapToDouble(Solution::work).sum() > COSTLY);
    LongRunDriver.Last<Analysis> last =
        (request.methods().isEmpty()
                ? Work.attempt(Double.POSITIVE_INFINITY, search).flatMap(found -> found)
                : search.get())
            .orElse(null);
    if (last == null || last.result().best().method().meansOnly()) {
      return new CheckedSteady(state, null);
    }
    Analysis found = last.result();
    Steady doubted = trial.doubted(evidence(found));
    if (!trial.rests(evidence(found))
        && !doubted.stable()
        && doubted.regime() != Steady.Regime.SATURATED) {
      return new CheckedSteady(state.with(doubted), null);
    }
    Tail tail = new Tail(found.problem(), found.best().trajectory());
    return new CheckedSteady(
        exact ? state : state.with(trial.measured(tail, found.best().method().word())), found);
  }

  /** The runs, if there are any. */
  private static Tail evidence(Analysis run) {
    return new Tail(run.problem(), run.by(MethodId.SIMULATION).orElse(run.best()).trajectory());
  }

  /** Of the means, as a fraction of each or of 1, and of the waits. */
  public Accuracy accuracy() {
    Steady steady = longRun.steady();
    return (run != null
            ? run.best().overall()
            : steady.exact() ? Accuracy.exact(Tolerance.DEFAULT) : Accuracy.UNCHECKED)
        .about(steady.model());
  }

  /** Of one of the {@link #COVERED} figures of a queue; NaN if it is not known. */
  public double margin(int queue, String name) {
    boolean exact = longRun.steady().trueToFile() && name.equals("mean");
    return exact
        ? 0
        : run == null ? Double.NaN : run.margin(Statistic.ofQueue(queue, Statistic.LATE + name));
  }

  /**
   * The waits of these queues, as the run measured them where they are not exact; empty if there
   * are too many.
   */
  public List<SteadyWaits> waits(int[] reported) {
    List<SteadyWaits> derived = SteadyWaits.of(longRun.steady(), reported);
    return IntStream.range(0, derived.size())
        .mapToObj(
            k ->
                run == null
                        || derived.get(k).exact()
                        || Double.isNaN(longRun.steady().queues().mean()[reported[k]])
                    ? derived.get(k)
                    : measured(run, reported[k]))
        .toList();
  }

  private static SteadyWaits measured(Analysis run, int queue) {
    Experience met = requireNonNull(run.best().trajectory().waits()).queues().get(queue);
    double[] occupancy = met.curve(Series.OCCUPANCY).values();
    Cohort late = met.late();
    return new SteadyWaits(
        late.of(Series.WAIT),
        late.of(Series.STAY),
        late.of(Series.SERVICE_LEVEL),
        Arrays.stream(occupancy, (int) (Statistic.WARM_UP * occupancy.length), occupancy.length)
            .average()
            .orElseThrow(),
        false);
  }
}
