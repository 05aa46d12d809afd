package org.sluice.internal.study.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.equations.ParametricTable;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Batch;
import org.sluice.internal.plan.Effort;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.sweep.SweepJob.Outcome;
import org.sluice.internal.study.sweep.SweepJob.Status;
import org.sluice.internal.util.Cancellation;
import org.sluice.internal.util.Doubles;

/**
 * Solves a sweep's points into rows. The fluid's equations are compiled once, at the middle point,
 * and bound at each of the others.
 */
final class SweepSolver {
  /** The formulas of a larger network would take too much memory to keep. */
  private static final int MAX_BOUND_LATE = 100_000;

  private final SweepJob job;
  private final Request request;
  private ParametricTable.@Nullable Family family;

  /** The middle point's network, if runs go side by side. */
  private @Nullable Compiled like;

  private int[] reported = {};

  SweepSolver(SweepJob job) {
    this.job = job;
    Effort effort = job.searches() ? Effort.ofRows(job.points()) : Effort.ONE_OF_MANY;
    List<Statistic> covered =
        job.extras().isEmpty() ? List.of() : job.statistics(job.parametric().compile().model());
    request = job.request().by(job.request().methods(), effort.covering(covered));
    try {
      if (job.by(MethodId.FLUID)) {
        Compiled compiled = job.at(job.middle()).compile();
        like = Batch.takes(request, compiled) ? compiled : null;
        reported = request.reported(compiled.model());
        if (compiled.model().size() <= MAX_BOUND_LATE
            && !compiled.loops()
            && Solvers.supports(MethodId.FLUID, compiled)) {
          family =
              job.at(job.middle())
                  .family(job.axes().stream().map(Axis::name).toList())
                  .orElse(null);
        }
      }
    } catch (InputException | Failure invalidMiddle) {
      // Each point is compiled by itself, and its rows say what is wrong with it.
    }
  }

  List<List<Outcome>> solve(long first, long end) {
    Batch batch = new Batch(request);
    List<Supplier<Analysis>> runs = new ArrayList<>();
    for (long point = first; point < end; point++) {
      runs.add(add(point, batch));
    }
    List<List<Outcome>> points = new ArrayList<>();
    for (int k = 0; k < runs.size(); k++) {
      try {
        points.add(rows(first + k, runs.get(k).get()));
      } catch (InputException | Failure failure) {
        points.add(failed(first + k, failure));
      }
    }
    return points;
  }

  private Supplier<Analysis> add(long point, Batch batch) {
    Cancellation.check();
    TermTable table = family == null ? null : family.bind(job.values(point));
    Supplier<Compiled> own = () -> new Compiled(job.model(point), table);
    try {
      if (like == null) {
        return () -> Analysis.of(own.get(), request);
      }
      return table == null ? batch.add(own.get()) : batch.add(like, reported, table, own);
    } catch (InputException | Failure failure) {
      return () -> {
        throw failure;
      };
    }
  }

  /** How many points make a task: a few where they are cheap, and more if they go side by side. */
  long batchSize(long left, int threads) {
    if (!job.by(MethodId.FLUID)) {
      return 1;
    }
    return Math.max(
        1,
        like != null
            ? Math.min(Batch.BEST_SIZE, left / threads)
            : Math.min(256 / job.queues().size(), left / (200L * threads)));
  }

  private List<Outcome> rows(long point, Analysis analysis) {
    List<Outcome> rows = new ArrayList<>(job.queues().size());
    Measures measures = analysis.best().trajectory().measures();
    List<@Nullable Boolean> verdicts = job.verdicts(point);
    for (int k = 0; k < job.queues().size(); k++) {
      Measures.Eventual whole = analysis.whole(analysis.best(), k);
      double[] numbers = {
        measures.peak()[k],
        measures.peakTime()[k],
        measures.last()[k],
        measures.steady()[k],
        measures.overshoot(k),
        measures.settlingTime()[k],
        whole.peak(),
        whole.peakTime(),
        whole.settlingTime(),
        analysis.best().overall().error()
      };
      numbers =
          job.extras().isEmpty()
              ? numbers
              : Arrays.copyOf(numbers, SweepJob.MEASURES.size() + job.extras().size());
      for (int m = 0; m < job.extras().size(); m++) {
        numbers[SweepJob.MEASURES.size() + m] = job.extras().get(m).in(analysis, k);
      }
      rows.add(
          new Outcome(
              point,
              job.queues().get(k),
              numbers,
              status(analysis, k),
              null,
              verdicts,
              analysis.best().method(),
              analysis.best().overall().basis()));
    }
    return rows;
  }

  private List<Outcome> failed(long point, RuntimeException failure) {
    Fault fault = Failure.faultOf(failure);
    Status status = fault instanceof Fault.Refusal ? Status.INVALID : Status.FAILED;
    double[] none = Doubles.filled(SweepJob.MEASURES.size() + job.extras().size(), Double.NaN);
    return job.queues().stream()
        .map(
            queue ->
                new Outcome(
                    point, queue, none, status, fault, List.of(), null, Accuracy.Ground.UNCHECKED))
        .toList();
  }

  private static Status status(Analysis analysis, int k) {
    return switch (analysis.fate(k)) {
      case COUNTER, SETTLED -> Status.OK;
      case GROWTH, CRITICAL -> Status.SATURATED;
      case COLLAPSE -> analysis.measures().growth()[k] > 0 ? Status.SATURATED : Status.UNSETTLED;
      case CYCLE -> Status.OSCILLATING;
      case CUT_OFF -> Status.CUT_OFF;
      case OPEN -> followsItsRates(analysis) ? Status.OSCILLATING : Status.UNSETTLED;
    };
  }

  /** Where the long run is not known, a queue under repeating rates may as well be growing. */
  private static boolean followsItsRates(Analysis analysis) {
    LongRunState rest = analysis.longRun();
    return analysis.problem().longRun().repeats() && rest != null && rest.stable() != null;
  }
}
