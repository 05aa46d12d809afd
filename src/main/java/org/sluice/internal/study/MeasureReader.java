package org.sluice.internal.study;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.Resilience;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.structure.Monotonicity;

/** Reads the values of measures from one run, by its leading method. */
record MeasureReader(Analysis analysis) {
  /** Those that a run can be too short to establish. */
  private static final Set<String> OF_THE_LONG_RUN =
      Set.of("amplitude", "period", "steady", "overshoot");

  private Trajectory result() {
    return analysis.best().trajectory();
  }

  double of(Statistic statistic) {
    if (statistic.owner() == Statistic.Owner.JOURNEY && waits().journeys().isEmpty()) {
      throw new Failure(new StudyFault.NoJourneys(analysis.best().method()));
    }
    if (statistic.name().equals("collapse")) {
      return collapse();
    }
    double value = statistic.in(result());
    return statistic.owner() == Statistic.Owner.QUEUE ? ofQueue(statistic, value) : value;
  }

  private double ofQueue(Statistic statistic, double value) {
    String name = statistic.name();
    if (Measure.detail(List.of(new Measure("", name))) != Request.Detail.MEASURES
        && result().totals().length == 0) {
      throw new Failure(StudyFault.Request.TOO_MANY_QUEUES);
    }
    if (analysis.best().method().meansOnly() && name.matches("(peak|lowest)_(sd|p\\d\\d)")) {
      throw new Failure(new StudyFault.NoPercentiles(analysis.best().method()));
    }
    return switch (name) {
      case "steady" ->
          analysis.measures().growth()[statistic.index()] > 0 ? Double.POSITIVE_INFINITY : value;
      case "settling_time" -> Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
      case "amplitude" -> Double.isNaN(value) && !undecided(statistic) ? 0 : value;
      default -> value;
    };
  }

  /** Whether it lacks a value only because the run did not show what becomes of the queue. */
  boolean undecided(Statistic statistic) {
    if (statistic.owner() != Statistic.Owner.QUEUE
        || !OF_THE_LONG_RUN.contains(statistic.name())
        || !Double.isNaN(statistic.in(result()))) {
      return false;
    }
    int k = statistic.index();
    LongRunState longRun = analysis.longRun();
    boolean rests = longRun != null && longRun.regime() == Steady.Regime.EQUILIBRIUM;
    boolean open =
        analysis.fate(k) == Analysis.Fate.OPEN || analysis.fate(k) == Analysis.Fate.CUT_OFF;
    boolean ofACycle = statistic.name().equals("amplitude") || statistic.name().equals("period");
    return open && (ofACycle ? !rests : Double.isNaN(analysis.measures().steady()[k]));
  }

  /** 1 if the signs prove this, 0 if they refute it, and else NaN. */
  double proved(String name) {
    Boolean verdict =
        Monotonicity.verdicts(analysis.problem().compiled(), analysis.problem().until())
            .get(Monotonicity.VERDICTS.indexOf(name));
    return verdict == null ? Double.NaN : verdict ? 1 : 0;
  }

  /** 1 if the network has the verdict of this name, and 0 if it has another. */
  double verdict(String name) {
    Compiled compiled = analysis.problem().compiled();
    double until = analysis.problem().until();
    // Once the rates stay, the verdict does not depend on how the run came to them.
    Resilience verdict =
        compiled.schedulesEnd()
            ? LongRunState.at(compiled.frozenAt(until), 0, Depth.FULL).verdict()
            : LongRunState.at(compiled, until, Depth.FULL).verdict();
    return verdict == null ? Double.NaN : verdict.word().equals(name) ? 1 : 0;
  }

  /**
   * The fraction of simulated runs that end down or, if there are none, 1 if the fluid never
   * recovers.
   */
  private double collapse() {
    if (analysis.by(MethodId.SIMULATION).isPresent()) {
      return analysis.collapse().map(Trajectory.Collapse::fraction).orElse(0.0);
    }
    Steady.Outcome reached = analysis.longRun() == null ? null : analysis.longRun().reached();
    if (reached == null || reached.regime() == Steady.Regime.UNSETTLED) {
      return Double.NaN;
    }
    return Resilience.success(reached) < 1 - Resilience.WELL ? 1 : 0;
  }

  private Waits waits() {
    return Optional.ofNullable(result().waits())
        .orElseThrow(() -> new Failure(StudyFault.Request.TOO_MANY_QUEUES));
  }
}
