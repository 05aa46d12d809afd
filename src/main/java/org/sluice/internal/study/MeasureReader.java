package org.sluice.internal.study;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.Resilience;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.steady.Steady;

/** Reads the values of measures from one run, by its leading method. */
record MeasureReader(Analysis analysis, String name) {
  private Trajectory result() {
    return analysis.best().trajectory();
  }

  double ofQueue(int k) {
    Measures measures = result().measures();
    Measures.Cycle cycle = measures.cycles()[k];
    double settled = measures.whole(k).settlingTime();
    return switch (name) {
      case "peak" -> measures.peak()[k];
      case "peak_time" -> measures.peakTime()[k];
      case "final" -> measures.last()[k];
      case "steady" -> measures.growth()[k] > 0 ? Double.POSITIVE_INFINITY : measures.steady()[k];
      case "overshoot" -> measures.overshoot(k);
      case "settling_time" -> Double.isNaN(settled) ? Double.POSITIVE_INFINITY : settled;
      case "growth" -> measures.growth()[k];
      case "amplitude" -> cycle == null ? 0 : cycle.amplitude();
      case "period" -> cycle == null ? Double.NaN : cycle.period();
      default -> ofSeries(k);
    };
  }

  private double ofSeries(int k) {
    if (result().totals().length == 0) {
      throw new Failure(StudyFault.Request.TOO_MANY_QUEUES);
    }
    Series kind = Series.named(stem());
    if (!extreme()) {
      return Series.FLOWS.contains(kind)
          ? result().totals()[k][Series.FLOWS.indexOf(kind)]
          : waits().queues().get(k).total().of(kind);
    }
    if (kind == Series.MEAN) {
      return peak()
          ? result().measures().peak()[k]
          : DoubleStream.of(result().means().column(k)).min().orElseThrow();
    }
    double[] values = (peak() ? result().peaks() : result().lows()).get(kind);
    if (values == null) {
      throw new Failure(new StudyFault.NoPercentiles(analysis.best().method()));
    }
    return values[k];
  }

  double ofJourney(int journey) {
    if (waits().journeys().isEmpty()) {
      throw new Failure(new StudyFault.NoJourneys(analysis.best().method()));
    }
    Experience met = waits().journeys().get(journey);
    Series kind = Series.named(stem());
    return extreme() ? extreme(met.curve(kind)) : met.total().of(kind);
  }

  double ofClient(int client) {
    if (name.equals("collapse")) {
      return collapse();
    }
    if (Measure.VERDICTS.contains(name)) {
      Compiled compiled = analysis.problem().compiled();
      double until = analysis.problem().until();
      // Once the rates stay, the verdict does not depend on how the run came to them.
      Resilience verdict =
          compiled.schedulesEnd()
              ? LongRunState.at(compiled.frozenAt(until), 0, Depth.FULL).verdict()
              : LongRunState.at(compiled, until, Depth.FULL).verdict();
      return verdict == null ? Double.NaN : verdict.word().equals(name) ? 1 : 0;
    }
    Responses.Calls calls = result().responses().clients().get(client);
    Responses.Count count = Responses.Count.valueOf(stem().toUpperCase(Locale.ROOT));
    return extreme() ? extreme(calls.rate(count)) : calls.total(count);
  }

  /** The fraction of simulated runs that end down or, for the fluid, 1 if it never recovers. */
  private double collapse() {
    if (analysis.best().method() == MethodId.SIMULATION) {
      return analysis.collapse().map(Trajectory.Collapse::fraction).orElse(0.0);
    }
    Steady.Outcome reached = analysis.longRun() == null ? null : analysis.longRun().reached();
    if (reached == null || reached.regime() == Steady.Regime.UNSETTLED) {
      return Double.NaN;
    }
    return Resilience.success(reached) < 1 - Resilience.WELL ? 1 : 0;
  }

  double ofVariable(int variable) {
    Experience.Curve curve = result().responses().variables().get(variable);
    return switch (name) {
      case "peak_time" -> curve.peakTime();
      case "final" -> curve.values()[curve.values().length - 1];
      default -> extreme(curve);
    };
  }

  private Waits waits() {
    return Optional.ofNullable(result().waits())
        .orElseThrow(() -> new Failure(StudyFault.Request.TOO_MANY_QUEUES));
  }

  /** The name without its {@code peak_} or {@code lowest_}. */
  private String stem() {
    return extreme() ? name.substring(name.indexOf('_') + 1) : name;
  }

  private boolean peak() {
    return name.startsWith("peak");
  }

  private boolean extreme() {
    return peak() || name.startsWith("lowest");
  }

  private double extreme(Experience.Curve curve) {
    return peak() ? curve.peak() : curve.lowest();
  }
}
