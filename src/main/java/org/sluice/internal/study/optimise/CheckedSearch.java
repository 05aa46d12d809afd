package org.sluice.internal.study.optimise;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Horizon;
import org.sluice.internal.longrun.LongRunFinding;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Caveats;
import org.sluice.internal.plan.Effort;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.Setup;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.Response;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.study.StudyFinding;
import org.sluice.internal.util.Work;

/**
 * Searches on a quick method, checks the answer as a run would, and corrects the method by their
 * difference, until the answer stays and its constraints hold.
 */
final class CheckedSearch {
  private static final int MAX_ROUNDS = 5;
  private static final int POINTS = 101;

  /** An answer stays if no value moves by this fraction of its range. */
  private static final double STAYS = 0.01;

  /** An exact method ends the search itself if that should take fewer seconds of work than this. */
  private static final double AFFORDABLE = 10;

  /** The seconds of work that a search by simulation has for each of its points. */
  private static final double A_SIMULATED_POINT = 0.25;

  private final Space space;
  private final Compiled compiled;
  private final Goals goals;
  private final Aim aim;
  private final Request request;
  private final Request.Detail detail;

  /** Null if a measure needs the long run, which set times leave out. */
  private final double @Nullable [] times;

  CheckedSearch(Space space, Compiled compiled, Request asked, Goals goals, Aim aim) {
    this.space = space;
    this.compiled = compiled;
    this.goals = goals;
    this.aim = aim;
    Model model = compiled.model();
    detail = Measure.detail(goals.measures);
    List<String> queues = goals.measures.stream().map(own -> own.queue(model)).distinct().toList();
    double until = Horizon.of(compiled, asked.until(), null);
    request =
        asked
            .withQueues(queues.isEmpty() ? List.of(model.queue(0).name()) : queues)
            .with(until, asked.settings());
    boolean longRun =
        goals.measures.stream()
            .anyMatch(
                own ->
                    own.verdict()
                        || own.name()
                            .matches(
                                "steady|overshoot|settling_time|growth|amplitude|period|collapse"));
    times =
        longRun
            ? null
            : DoubleStream.concat(
                    DoubleStream.of(Problem.grid(until, POINTS)),
                    space.bounds().stream()
                        .flatMapToDouble(DoubleStream::of)
                        .map(time -> Math.min(time, until)))
                .map(time -> time < until ? Math.rint(time / until * 1e12) / 1e12 * until : until)
                .sorted()
                .distinct()
                .toArray();
  }

  private Descent by(MethodId method, double[] near) {
    Request single = request.single(method, detail);
    if (method == MethodId.SIMULATION && single.settings().runs() == 0) {
      Problem one =
          Setup.of(network(near), single.with(single.settings().withRuns(1)), times).problem();
      single =
          single.with(
              single
                  .settings()
                  .withRuns(
                      (int)
                          Math.max(
                              16,
                              Math.min(20_000, A_SIMULATED_POINT / Solvers.of(method).cost(one)))));
    }
    return new Descent(
        space,
        goals,
        new Response(
            space.parametric(), space.names(), single, times, goals, request.settings().threads()));
  }

  private Compiled network(double[] values) {
    return space.parametric().with(space.settings(values)).compile();
  }

  Optimisation run() {
    DoubleConsumer progress = request.settings().progress();
    double[] own =
        space.names().stream()
            .mapToDouble(name -> ParametricModel.value(compiled.model(), name))
            .toArray();
    boolean named = !request.methods().isEmpty();
    MethodId method =
        named
            ? request.methods().get(0)
            : Solvers.supports(MethodId.MOMENTS, compiled)
                ? MethodId.MOMENTS
                : Solvers.quickest(compiled);
    Descent descent = by(method, own);
    descent.response.require(own);
    List<Descent.Trial> starts = descent.starts(space.inside(p -> own[p]));
    if (starts.isEmpty()) {
      throw new Failure(StudyFault.Request.NO_VALID_POINT);
    }
    progress.accept(0.15);
    Descent.Trial found = descent.from(starts.get(0), 0.25);
    if (found.violation() > 0 && starts.size() > 1) {
      Descent.Trial other = descent.from(starts.get(1), 0.25);
      found = other.beats(found) ? other : found;
    }
    Optimisation.Checked last = check(found.values());
    Optimisation.Checked best = last;
    for (int round = 0; !named && round < MAX_ROUNDS; round++) {
      progress.accept(0.5 + 0.1 * round);
      Solution leader = last.run().best();
      boolean exact =
          leader.overall().basis() == Accuracy.Ground.EXACT
              && Solvers.exact(leader.method(), last.run().problem().compiled());
      if (exact
          && leader.method() == descent.response.method()
          && last.feasible() == (found.violation() == 0)) {
        break;
      }
      if (exact && leader.work() * 12 * (space.size() + 1) < AFFORDABLE) {
        descent = by(leader.method(), last.values());
      }
      Optional<Response.Point> there = descent.response.at(last.values());
      if (there.isEmpty()) {
        break;
      }
      goals.correct(there.get().outputs(), last.measured());
      goals.allowFor(last.values(), last.measured(), last.run());
      Optional<Descent.Trial> again = descent.at(last.values());
      if (again.isEmpty()) {
        break;
      }
      found = descent.from(again.get(), round == 0 ? 0.05 : 0.02);
      double[] before = last.values();
      double[] after = found.values();
      if (Arrays.equals(before, after)) {
        break;
      }
      last = check(after);
      best = better(last, best) ? last : best;
      if (last.feasible()
          && IntStream.range(0, after.length)
              .allMatch(p -> Math.abs(after[p] - before[p]) < STAYS * space.width(p))) {
        break;
      }
    }
    List<Finding> warnings =
        Caveats.ofStudy(
            best.run().problem().compiled(), best.run().best().method(), best.run().accuracy());
    warnings.remove(LongRunFinding.Doubt.MEASURES_ASSUME_LAST_RATES);
    for (int p = 0; p < space.size(); p++) {
      double value = best.values()[p];
      if (!space.choices().get(space.owners()[p]).scheduled()
          && value != 0
          && (value == space.low(p) || value == space.high(p))) {
        warnings.add(new StudyFinding.AtALimit(space.names().get(p), value));
      }
    }
    Optimisation.Checked start =
        Work.attempt(Double.POSITIVE_INFINITY, () -> check(own)).orElse(null);
    String yaml = space.parametric().source().text(space.settings(best.values()));
    return new Optimisation(
        space, aim, goals.measures, best, start, descent.response.method(), yaml, warnings);
  }

  /**
   * Of two that are feasible the later goes first, since it was aimed with the margins in mind and
   * by a method that had been corrected.
   */
  private static boolean better(Optimisation.Checked later, Optimisation.Checked earlier) {
    return later.violation() <= earlier.violation() && !Double.isNaN(later.objective());
  }

  private Optimisation.Checked check(double[] values) {
    Compiled network = network(values);
    List<Statistic> covered =
        Measure.statistics(goals.measures, network.model(), request.reported(network.model()));
    Request choosing =
        request.choosing(
            Effort.RUN.covering(covered),
            detail == Request.Detail.MEASURES ? Request.Detail.EVERYTHING : detail);
    Analysis run =
        Analysis.of(
            network,
            request.methods().isEmpty()
                ? choosing.within(request.accuracy())
                : choosing.by(request.methods(), Effort.RUN),
            times);
    double[] measured = Arrays.copyOf(goals.of(run), goals.measures.size());
    return new Optimisation.Checked(
        values,
        goals.objective(values, measured),
        measured,
        IntStream.range(0, measured.length).mapToDouble(m -> goals.margin(m, run)).toArray(),
        goals.broken(values, measured),
        goals.violation(values, measured, /* safely= */ false),
        run);
  }
}
